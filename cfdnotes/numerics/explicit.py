"""One explicit step, the plain way: fill the ghost cells, and evaluate the scheme on shifted arrays."""

import numpy as np

from ..data import Array
from ..elementwise import is_elementwise
from .discretisation import Discretisation, Offset, Read, known_levels, point_by_point


def explicit_step(method: Discretisation, u: Array, old: Array | None, t: float, dt: float) -> Array:
    levels = known_levels(method.mesh, u, old, t, dt)
    gives_flux = method.scheme.returns == "flux"
    # Fluxes are needed at one face more than there are points: the one to the left of the first.
    before, shape = (1, (u.size + 1,)) if gives_flux else (0, u.shape)

    def shifted(level: str, offset: Offset) -> Array:
        return levels[level].shifted(offset, before)

    def formula(read: Read) -> Array:
        return method.formula(read, dt)

    result = np.empty(shape)
    if is_elementwise(lambda placeholder: formula(lambda level, offset: placeholder)):
        result[...] = formula(shifted)
    else:
        result[...] = np.reshape([float(value) for value in point_by_point(formula, shifted, shape)], shape)

    if gives_flux:
        lam = method.numbers(dt, method.mesh.grids[0].dx)[method.scheme.equation.number]
        result = u - lam * (result[1:] - result[:-1])
    return result + method.source(t) if method.source else result
