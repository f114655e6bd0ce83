"""Limiters: how much of a correction to keep, given the ratio s of the upwind jump to this one."""

import numpy as np

from .. import checks


def minmod(s):
    return np.maximum(0, np.minimum(1, s))


def superbee(s):
    return np.maximum(0, np.maximum(np.minimum(1, 2 * s), np.minimum(2, s)))


def van_leer(s):
    return (s + abs(s)) / (1 + abs(s))


def mc(s):
    """Monotonised central."""
    return np.maximum(0, np.minimum(np.minimum(2 * s, 2), (1 + s) / 2))


def ratio(upwind, here):
    """upwind / here, and zero where `here` is."""
    return upwind * here / (here * here + 1e-300)


NAMED = {limiter.__name__: limiter for limiter in (minmod, superbee, van_leer, mc)}
SYNONYMS = {"monotonised central": "mc", "monotonized central": "mc"}


def find(name):
    if found := checks.standard_name(str(name), NAMED, SYNONYMS):
        return NAMED[found]
    raise ValueError(checks.unknown("limiter", name, NAMED, SYNONYMS))
