"""The two splitting methods under their released signatures, in which the source is called `heat`.

They are written in `numerics/splitting.py`.
"""

import inspect

from ..data import Array
from ..numerics import splitting
from ..numerics.splitting import Sweep


def adi(sweeps: list[Sweep], u: Array, heat: Array | float, t: float, dt: float) -> Array:
    return splitting.adi(sweeps, u, heat, t, dt)


def douglas_gunn(sweeps: list[Sweep], u: Array, heat: Array | float, t: float, dt: float) -> Array:
    return splitting.douglas_gunn(sweeps, u, heat, t, dt)


# A released lesson lists these two with `cfd.show`, which must find the method itself.
for _released, _method in ((adi, splitting.adi), (douglas_gunn, splitting.douglas_gunn)):
    vars(_released).update(__signature__=inspect.signature(_released), __wrapped__=_method)
