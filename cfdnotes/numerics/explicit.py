"""One explicit step, the plain way: fill the ghost cells, and evaluate the scheme on shifted arrays."""

import numpy as np

from ..data import Array
from ..elementwise import is_elementwise
from .discretisation import Discretisation, Offset, Read, known_levels, point_by_point


def explicit_step(discrete: Discretisation, u: Array, old: Array | None, t: float, dt: float) -> Array:
    levels = known_levels(discrete.mesh, u, old, t, dt)
    gives_flux = discrete.scheme.returns == "flux"
    # Fluxes are needed at one face more than there are points: the one to the left of the first.
    before, shape = (1, (u.size + 1,)) if gives_flux else (0, u.shape)

    def shifted(level: str, offset: Offset) -> Array:
        return levels[level].shifted(offset, before)

    def formula(read: Read) -> Array:
        return discrete.formula(read, dt)

    result = np.empty(shape)
    # A dry run on a placeholder tells whether the formula can take whole arrays.
    if is_elementwise(lambda placeholder: formula(lambda level, offset: placeholder)):
        result[...] = formula(shifted)
    else:
        result[...] = np.reshape([float(value) for value in point_by_point(formula, shifted, shape)], shape)

    if gives_flux:
        lam = discrete.numbers(dt, discrete.mesh.grids[0].dx)[discrete.scheme.equation.number]
        result = u - lam * (result[1:] - result[:-1])
    return result + discrete.source(t) if discrete.source else result
