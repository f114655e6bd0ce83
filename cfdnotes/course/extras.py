"""Optional dependencies."""

import importlib.util
import sys


def require(module: str, extra: str) -> None:
    if importlib.util.find_spec(module) is None:
        # The package is already installed, so pip fetches only what the extra adds.
        command = f'{sys.executable} -m pip install "cfdnotes[{extra}]"'
        raise ValueError(f"This needs the {extra} extra. Install it with: {command}")
