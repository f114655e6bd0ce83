"""Run a repaired notebook: first the student's cells in order, then the tests."""

import re
import threading
import time
from typing import Any

from nbformat.v4 import new_output

from .assignments import ID_CELL, Cell, kind, marks
from .runner import MAX_PICTURES, MAX_TEXT
from .sandbox import Limits, Process, Stopped

_NOT_RUN = {
    "timeout": "It ran past the time limit. Look for a loop that never ends.",
    "crashed": "Python stopped while it ran.",
    "skipped": "It was not run, because the notebook had used up its time.",
}


def execute(cells: list[Cell], limits: Limits, cancelled: threading.Event) -> list[str]:
    """Fill in each code cell's outputs, and return the statuses.

    A cell that hangs or crashes is set aside, and a fresh process goes on with the others.
    """
    code = [cell for cell in cells if cell.cell_type == "code"]
    given = [
        cell.source
        for cell in code
        if marks(cell) and (kind(cell) == "given" or marks(cell)["grade_id"] == ID_CELL)
    ]
    order = sorted(code, key=lambda cell: kind(cell) == "test")
    statuses: set[str] = set()
    done: set[int] = set()
    lost: set[int] = set()
    deadline = time.monotonic() + 6 * limits.seconds
    while len(done) < len(order) and time.monotonic() < deadline:
        with Process(limits) as process:
            for k, cell in enumerate(order):
                test = kind(cell) == "test"
                if k in lost or (test and k in done):
                    continue
                if cancelled.is_set():
                    raise InterruptedError
                request = {"test": test, "source": "\n".join([*given, cell.source]) if test else cell.source}
                done.add(k)
                try:
                    answer = process.ask(request, min(limits.seconds, deadline - time.monotonic()))
                except Stopped as stopped:
                    statuses.add(str(stopped))
                    cell.outputs = [_error("Stopped", _NOT_RUN[str(stopped)])]
                    lost.add(k)
                    break
                statuses |= _record(cell, answer)
    for k, cell in enumerate(order):
        cell.execution_count = k + 1
        if k not in done:
            statuses.add("timeout")
            cell.outputs = [_error("Stopped", _NOT_RUN["skipped"])]
    return sorted(statuses)


def _record(cell: Cell, answer: dict[str, Any]) -> set[str]:
    """The answer comes from untrusted code, so only plain text and plain pictures are kept."""
    text, error, pictures = (
        _clean(answer.get("text", "")),
        answer.get("error", "none"),
        answer.get("pictures"),
    )
    cell.outputs = [new_output("stream", name="stdout", text=text)] if text else []
    for picture in pictures[:MAX_PICTURES] if isinstance(pictures, list) else []:
        if isinstance(picture, str) and re.fullmatch(r"[A-Za-z0-9+/=\n]+", picture):
            cell.outputs.append(new_output("display_data", data={"image/png": picture}))
    if error is not None:
        error = error if isinstance(error, dict) else {}
        cell.outputs.append(_error(_clean(error.get("type", "Error")), _clean(error.get("text", ""))))
    found = {
        "output_flood": answer.get("flood"),
        "asked_for_input": answer.get("asked"),
        "out_of_memory": error and error.get("type") == "MemoryError",
    }
    return {status for status, happened in found.items() if happened}


def _clean(value: object) -> str:
    return str(value)[:MAX_TEXT].encode("utf-8", "replace").decode()


def _error(name: str, text: str) -> Any:
    return new_output("error", ename=name, evalue=text, traceback=[f"{name}: {text}"])
