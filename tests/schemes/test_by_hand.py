"""Each limiter and each numerical flux, at values that were worked out from the textbook formulas."""

import numpy as np
import pytest

import cfdnotes as cfd
from cfdnotes.schemes import advection, burgers, catalogue, limiters

RATIOS = [-2, 0, 1 / 4, 1 / 2, 3 / 4, 1, 3 / 2, 7 / 4, 2, 3, 9]
LIMITERS = {
    "minmod": [0, 0, 1 / 4, 1 / 2, 3 / 4, 1, 1, 1, 1, 1, 1],
    "superbee": [0, 0, 1 / 2, 1, 1, 1, 3 / 2, 7 / 4, 2, 2, 2],
    "van_leer": [0, 0, 2 / 5, 2 / 3, 6 / 7, 1, 6 / 5, 14 / 11, 4 / 3, 3 / 2, 9 / 5],
    "mc": [0, 0, 1 / 2, 3 / 4, 7 / 8, 1, 5 / 4, 11 / 8, 3 / 2, 2, 2],
}


@pytest.mark.parametrize("name", limiters.NAMED)
def test_limiters(name):
    assert limiters.NAMED[name](np.array(RATIOS)) == pytest.approx(LIMITERS[name], abs=1e-15)


# With F = u²/2 and lam = 1/4: a shock and a fan that move right, the same moving left, a fan through the
# sonic point, and a shock through it.
FACES = [(3, 1), (1, 3), (-1, -3), (-3, -1), (-1, 3), (1, -3)]
FLUXES = [
    # The mean flux is 5/2 at every face, and the jumps are -2, 2, -2, 2, 4, -4.
    (burgers.lax, [13 / 2, -3 / 2, 13 / 2, -3 / 2, -11 / 2, 21 / 2]),  # 5/2 - 2·jump
    (burgers.rusanov, [11 / 2, -1 / 2, 11 / 2, -1 / 2, -7 / 2, 17 / 2]),  # 5/2 - 3·jump/2
    # The jumps move at A = 2, 2, -2, -2, 1, -1.
    (burgers.lax_wendroff, [7 / 2, 3 / 2, 7 / 2, 3 / 2, 2, 3]),  # 5/2 - A²·jump/8
    (burgers.blended(0.25), [23 / 4, -3 / 4, 23 / 4, -3 / 4, -29 / 8, 69 / 8]),  # 3/4 and 1/4 of those
    (burgers.roe, [9 / 2, 1 / 2, 9 / 2, 1 / 2, 1 / 2, 9 / 2]),  # 5/2 - |A|·jump/2
    (burgers.roe(fix=True), [9 / 2, 1 / 2, 9 / 2, 1 / 2, -3 / 2, 9 / 2]),  # the sonic fan has 2 for |A|
    (burgers.godunov, [9 / 2, 1 / 2, 9 / 2, 1 / 2, 0, 9 / 2]),
    # The half step finds 5/2, 3/2, -5/2, -3/2, 1/2 and -3/2 on the faces.
    (burgers.lax_wendroff_two_step, [25 / 8, 9 / 8, 25 / 8, 9 / 8, 1 / 8, 9 / 8]),
]


def flux(scheme, values, i):
    return scheme(np.array(values, dtype=float), i, 0.25, cfd.Burgers(0).flux)


@pytest.mark.parametrize(("scheme", "expected"), FLUXES, ids=[scheme.name for scheme, _ in FLUXES])
def test_fluxes(scheme, expected):
    assert [flux(scheme, states, 0) for states in FACES] == pytest.approx(expected, abs=1e-14)


def test_no_flux_is_left_out():
    declared = {name for name, scheme in catalogue(cfd.Burgers).items() if scheme.returns == "flux"}
    assert declared == {scheme.function.__name__ for scheme, _ in FLUXES} | {"limited"}


@pytest.mark.parametrize(
    ("limiter", "kept"), [("minmod", 7 / 32), ("superbee", 7 / 16), ("van_leer", 14 / 39), ("mc", 7 / 16)]
)
def test_the_limited_flux(limiter, kept):
    # From 0 to 1 to 3, the corrections |A|(1 - |A|/4)·jump/2 are 7/32 and 1. Godunov's flux is 1/2.
    scheme = burgers.limited(limiter)
    assert flux(scheme, [0, 1, 3, 9], 1) == pytest.approx(1 / 2 + kept)
    assert flux(scheme, [-9, -3, -1, 0], 1) == pytest.approx(1 / 2 + kept)
    assert flux(scheme, [-2, 1, 3, 9], 1) == 1 / 2  # the wave behind moves away


def test_the_blend_with_a_limiter():
    # The jumps are 1 and 2, so minmod keeps half: the mean of Lax's -3/2 and Lax-Wendroff's 3/2.
    assert flux(burgers.blended("minmod"), [0, 1, 3, 9], 1) == 0
    assert flux(burgers.blended("minmod"), [-9, -3, -1, 0], 1) == 0


def test_the_limited_advection_step():
    # The jumps are 1, 2, 6. Superbee keeps 1 and 2/3 of the last two, so the faces hold 3/2 and 4.
    assert advection.limited("superbee")([0, 1, 3, 9.0], 2, 0.5) == pytest.approx(3 - (4 - 3 / 2) / 2)
