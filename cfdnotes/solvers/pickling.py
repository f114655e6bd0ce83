"""Save a run's problem so that the run's numbers load again, whatever becomes of the problem's functions."""

import pickle
import sys
from typing import NamedTuple

from ..alerts import warn
from ..problems import Problem


class PackedProblem(NamedTuple):
    data: bytes
    python: tuple[int, int] | None
    """The version that made it, if it holds code, which no other version can run."""


def pack(problem: Problem) -> PackedProblem:
    try:
        import cloudpickle  # unlike pickle, it saves a lambda, or a function from a notebook

        data = cloudpickle.dumps(problem)
    except Exception:  # a function that holds an open file, say
        data = b""
    return PackedProblem(data, sys.version_info[:2] if b"cloudpickle" in data else None)


def unpack(packed: PackedProblem) -> Problem | None:
    if packed.python in (None, sys.version_info[:2]):
        try:
            return pickle.loads(packed.data)
        except Exception:  # it was never saved, or it needs a module that is not here
            pass
    warn(
        "The run's numbers are loaded, but its problem could not be restored: run.problem is None.",
        UserWarning,
    )
    return None
