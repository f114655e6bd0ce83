"""Where some polynomials in cos(beta) are non-negative for every beta, found exactly.

As a symbol changes, the answer can change only when a root in cos(beta) crosses ±1, or two roots meet. Those
events are the zeros of a few critical polynomials. One test between each pair of zeros settles the rest.
"""

import itertools
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from .fourier import cosine
from .typeset import Math, Text, joined

# The largest critical polynomial to attempt, in terms. It stands in for a time limit of a few seconds,
# but gives the same answer on every machine.
_BUDGET = {1: 130, 2: 700}


class NoClosedForm(Exception):
    """The exact range would take too long to find, or cannot be written with square roots."""


@dataclass(frozen=True)
class Bound:
    """low <= symbol <= high."""

    symbol: Any
    low: Any
    high: Any
    strict: tuple[bool, bool] = (False, False)


class Range(Text):
    """The stable values: those that meet all the bounds of any one of the `pieces`.

    `numerical` says that an end was found by a search or is a root with no closed form.
    """

    def __init__(self, number: Any, pieces: list[list[Bound]], numerical: bool = False) -> None:
        self.number, self.pieces, self.numerical = number, pieces, numerical
        alternatives = [self._words(piece) for piece in pieces]
        words = joined(", or ", alternatives) if pieces else ["no ", Math(number)]
        if numerical:
            words.append(" (numerical)")
        super().__init__(words)

    def _words(self, piece: list[Bound]) -> list[Any]:
        inequalities = [[inequality] for bound in piece if (inequality := self._inequality(bound))]
        return joined(" and ", inequalities) if inequalities else ["every ", Math(self.number)]

    def _inequality(self, bound: Bound) -> Math | None:
        no_low = bound.low == (0 if bound.symbol == self.number else -sp.oo)
        first, second = ("<" if strict else "<=" for strict in bound.strict)
        if bound.low == bound.high:
            return Math(bound.symbol, "=", bound.low)
        if bound.high == sp.oo:
            return None if no_low else Math(bound.symbol, first.replace("<", ">"), bound.low)
        return Math(*([] if no_low else [bound.low, first]), bound.symbol, second, bound.high)

    def rounded(self) -> "Range":
        """In decimals, for a range that came from inexact weights."""
        pieces = [
            [replace(b, low=sp.nfloat(b.low) if b.low else 0, high=sp.nfloat(b.high)) for b in piece]
            for piece in self.pieces
        ]
        return Range(self.number, pieces, numerical=True)

    def contains(self, **values: float) -> bool:
        """Whether the range holds these values, given by name: `contains(nu=0.8, theta=0.5)`."""
        at = {sp.Symbol(name): value for name, value in values.items()}

        def holds(bound: Bound) -> bool:
            low, value, high = (
                float(sp.sympify(end).subs(at)) for end in (bound.low, bound.symbol, bound.high)
            )
            return low <= value <= high and value not in itertools.compress((low, high), bound.strict)

        return any(all(map(holds, piece)) for piece in self.pieces)


def exact_range(conditions: list[Any], number: Any) -> Range:
    """The values of `number` > 0, and of at most one other symbol, at which all the conditions hold."""
    others = set().union(*(condition.free_symbols for condition in conditions)) - {cosine, number}
    if len(others) > 1:
        raise NoClosedForm
    critical = _critical(conditions, cosine, [1, -1], 1 + len(others))
    if not others:
        spans = _spans(conditions, critical, number, 0, isolated=True)
        ends = {end: _closed_form(end) for span in spans for end in span}
        pieces = [[Bound(number, ends[low], ends[high])] for low, high in spans]
        return Range(number, pieces, numerical=any(end.is_Float for end in ends.values()))
    found = []
    for outer, inner in itertools.permutations([number, *others]):
        try:
            found.append(Range(number, _region(conditions, critical, outer, inner, number)))
        except NoClosedForm:
            continue
        formulas = [sp.sympify(end) for _, bound in found[-1].pieces for end in (bound.low, bound.high)]
        if all(end.is_number or end.is_polynomial() for end in formulas):
            break  # the other order could not be simpler
    if not found:
        raise NoClosedForm
    return min(found, key=_awkwardness)


def _awkwardness(found: Range) -> tuple[bool, bool, int]:
    """Prefer a description with no square roots, then one that limits the step, then a short one."""
    limits_step = any(inner.symbol == found.number and inner.high != sp.oo for _, inner in found.pieces)
    return "sqrt" in str(found), not limits_step, len(str(found))


def _critical(polynomials: list[Any], variable: Any, ends: list[Any], symbols: int) -> set[Any]:
    """The polynomials that vanish when a root in `variable` reaches an end or meets another root."""
    factors = {factor for p in polynomials if p != 0 for factor, _ in sp.factor_list(p)[1]}
    moving = [factor for factor in factors if factor.has(variable)]
    found = [factor.subs(variable, end) for factor in factors for end in ends]
    for first, second in itertools.combinations_with_replacement(moving, 2):
        size = 1
        for symbol in (first * second).free_symbols - {variable}:
            size *= 1 + sum(
                sp.degree(p, variable) * sp.degree(q, symbol) for p, q in [(first, second), (second, first)]
            )
        if size > _BUDGET[symbols]:
            raise NoClosedForm
        found.append(sp.resultant(first, first.diff(variable) if first == second else second, variable))
    return {factor for p in found if p.free_symbols for factor, _ in sp.factor_list(p)[1]}


def _cells(critical: set[Any], symbol: Any, start: Any) -> list[tuple[Any, Any, Any]]:
    """The gaps between the zeros above `start`, as (low, a fraction inside, high)."""
    zeros = {
        zero: sp.Rational(sp.N(zero, 30))
        for p in critical
        if p.has(symbol)
        for zero in sp.Poly(p, symbol).real_roots()
    }
    ends = sorted((zero for zero in zeros if zeros[zero] > start), key=zeros.__getitem__)
    cells = []
    for low, high in itertools.pairwise([sp.sympify(start), *ends, sp.oo]):
        a, b = zeros.get(low, low), zeros.get(high, high)
        a = min(b, 0) - 2 if a == -sp.oo else a
        b = a + 2 if b == sp.oo else b
        cells.append((low, sp.Rational(a + b, 2).limit_denominator(int(8 / (b - a)) + 8), high))
    return cells


def _spans(
    conditions: list[Any], critical: set[Any], symbol: Any, start: Any, isolated: bool
) -> list[list[Any]]:
    def holds(value: Any) -> bool:
        return all(_non_negative(condition.subs(symbol, value)) for condition in conditions)

    spans: list[list[Any]] = []
    for low, inside, high in _cells(critical, symbol, start):
        if holds(inside):
            if spans and spans[-1][1] == low:
                spans[-1][1] = high
            else:
                spans.append([low, high])
        elif isolated and high.is_Rational and holds(high):
            spans.append([high, high])
    return spans


def _non_negative(expression: Any) -> bool:
    """For -1 <= cosine <= 1."""
    polynomial = sp.Poly(expression, cosine)
    if polynomial.is_zero:
        return True
    constant, factors = polynomial.sqf_list()
    signed = sp.prod([factor for factor, power in factors if power % 2], start=sp.Poly(constant, cosine))
    zeros_at_the_ends = [end for end in (-1, 1) if signed.eval(end) == 0]
    crossings = signed.count_roots(-1, 1) - len(zeros_at_the_ends)
    return bool(crossings == 0 and signed.eval(0) > 0)


def _closed_form(value: Any) -> Any:
    """A root in square roots if it has such a form, else as a decimal."""
    for root in value.atoms(sp.CRootOf):
        candidates = sp.roots(root.poly, cubics=False, quartics=False) if root.poly.degree() <= 4 else []
        match = _matching(candidates, root, {})
        return sp.N(value, 12) if match is None else value.subs(root, match)
    return value


def _matching(candidates: Any, value: Any, at: dict[Any, Any]) -> Any:
    return next((c for c in candidates if abs(complex(c.subs(at)) - complex(value)) < 1e-10), None)


def _region(
    conditions: list[Any], critical: set[Any], outer: Any, inner: Any, number: Any
) -> list[list[Bound]]:
    """Cut along `outer` first; in each strip, bound `inner` by formulas. Isolated points are left out."""
    starts = {symbol: 0 if symbol == number else -sp.oo for symbol in (outer, inner)}
    branches = [
        root for p in critical if p.has(inner) for root in sp.roots(p, inner, cubics=False, quartics=False)
    ]

    def formula(end: Any, at: dict[Any, Any]) -> Any:
        if end in (starts[inner], sp.oo):
            return end
        if (match := _matching(branches, end, at)) is None:
            raise NoClosedForm
        return match

    strips: list[list[Any]] = []
    for low, inside, high in _cells(_critical(list(critical), inner, [0], 1), outer, starts[outer]):
        at = {outer: inside}
        spans = _spans(
            [c.subs(at) for c in conditions], {p.subs(at) for p in critical}, inner, starts[inner], False
        )
        bounds = [(formula(a, at), formula(b, at)) for a, b in spans]
        if strips and strips[-1][2] == bounds:
            strips[-1][1] = high
        else:
            strips.append([low, high, bounds])
    pieces, poles = [], set()
    for low, high, bounds in strips:
        for a, b in bounds:
            ends = [_closed_form(low), _closed_form(high)]
            if any(end.is_Float for end in ends):
                raise NoClosedForm
            strict = [end.is_finite and sp.Tuple(a, b).subs(outer, end).has(sp.zoo) for end in ends]
            poles |= set(itertools.compress(ends, strict)) - {starts[outer]}
            pieces.append(
                [Bound(outer, ends[0], ends[1], (strict[0], strict[1])), Bound(inner, _neat(a), _neat(b))]
            )
    for pole in poles:  # where a bound has no value, the line itself needs a look
        on_line = [condition.subs(outer, pole) for condition in conditions]
        if pole.is_Rational and not any(
            p[0].low <= pole <= p[0].high and p[0].strict == (False, False) for p in pieces
        ):
            spans = _spans(on_line, _critical(on_line, cosine, [1, -1], 1), inner, starts[inner], False)
            pieces += [[Bound(outer, pole, pole), Bound(inner, *map(_closed_form, span))] for span in spans]
    return pieces


def _neat(bound: Any) -> Any:
    """1/(2 - 4θ) for -1/(2(2θ - 1))."""
    top, bottom = sp.fraction(sp.together(bound))
    if not bottom.free_symbols:
        return sp.expand(bound)
    sign = -1 if sp.expand(bottom).as_coeff_Add()[0] < 0 else 1
    return sp.expand(sign * top) / sp.expand(sign * bottom)
