"""Grade a class. Each student's result is saved as soon as it is known, so a run can be resumed."""

import json
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..course import PACKAGE, shipped
from ..course.saving import write_whole
from . import reports, uploads
from .assignments import FORMAT, ID_CELL, Assignment, Cell, kind, marks
from .batches import digest, with_earlier
from .execution import execute
from .gradebook import Book, as_text
from .matching import Submission, match
from .repair import Repaired, repair
from .reports import NOT_GRADED, Outcome
from .roster import Student
from .sandbox import Limits


def grade(
    assignment: Assignment, place: Path, out: Path, roster: list[Student] | None, limits: Limits
) -> list[Outcome]:
    if out.resolve().is_relative_to(place.resolve()):
        raise ValueError(f"--out must lie outside {place}, which is never changed.")
    found = uploads.read_all(place, assignment.name)
    if not found:
        raise ValueError(f"{place} holds no submissions.")
    submissions = match(assignment, found, roster)
    _claim(out, assignment.name)
    limits = replace(limits, hidden=(place, out, assignment.path.parent, shipped() / "homework"))
    book = Book(out, assignment)
    try:
        results = _run_all(assignment, submissions, book, limits)
        submissions = with_earlier(submissions, book, out / "rows.json")
        for kept in submissions:
            path = book.result_path(kept.student)
            if "earlier_batch" in kept.statuses and kept.statuses[0] not in NOT_GRADED and path.exists():
                results[kept.student] = json.loads(path.read_bytes())
        outcomes = [_outcome(submission, results.get(submission.student), book) for submission in submissions]
    finally:
        book.db.close()
    for outcome in outcomes:
        write_whole(
            out / "feedback" / f"{outcome.submission.student.key}.html", reports.feedback(assignment, outcome)
        )
    write_whole(out / "grades.csv", reports.table(assignment, outcomes))
    return outcomes


def _claim(out: Path, name: str) -> None:
    """A folder holds the grades of one assignment, and nothing in it that is not ours is replaced."""
    label = out / "grading.json"
    if label.exists():
        earlier = json.loads(label.read_bytes())
        if earlier["format"] > FORMAT:
            raise ValueError(f"{out} was written by a newer cfdnotes. Upgrade the package.")
        if earlier["assignment"] != name:
            raise ValueError(f"{out} holds the grades of {earlier['assignment']}. Choose another --out.")
    elif any(
        (out / part).exists() for part in ("grades.csv", "gradebook.db", "feedback", "results", "autograded")
    ):
        raise ValueError(f"{out} holds grades that this command did not write. Choose another --out.")
    write_whole(label, json.dumps({"format": FORMAT, "assignment": name}).encode())


def _run_all(
    assignment: Assignment, submissions: list[Submission], book: Book, limits: Limits
) -> dict[Student, Any]:
    code = [path.read_text(encoding="utf-8") for path in sorted(PACKAGE.rglob("*.py"))]
    setting = digest(assignment.source.cells, limits.seconds, limits.megabytes, code)
    known = {submitted.student.id for submitted in book.db.assignment_submissions(assignment.name)}
    cancelled, results, waiting = threading.Event(), {}, {}

    def run(submission: Submission) -> Repaired:
        assert submission.upload
        repaired = repair(assignment, submission.upload.cells, submission.parameter_id)
        repaired.statuses += execute(repaired.cells, limits, cancelled)
        return repaired

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        try:
            for submission in submissions:
                if submission.upload:
                    student, path = submission.student, book.result_path(submission.student)
                    earlier = json.loads(path.read_bytes()) if path.exists() else {}
                    stamp = {
                        "work": digest(submission.upload.cells),
                        "setting": digest(setting, submission.parameter_id),
                    }
                    if student.key in known and stamp.items() <= earlier.items():
                        results[student] = earlier
                    else:
                        waiting[pool.submit(run, submission)] = student, path, stamp, earlier
            if results:
                print(f"{len(results)} already graded and unchanged.", file=sys.stderr)
            for count, future in enumerate(as_completed(waiting), 1):
                student, path, stamp, earlier = waiting[future]
                try:
                    repaired = future.result()
                except OSError:
                    raise
                except Exception as error:  # one notebook must not stop the class
                    print(f"{student.key}: {error!r}", file=sys.stderr)
                    continue
                results[student] = stamp | _save(
                    student, repaired, book, earlier.get("work", stamp["work"]) != stamp["work"], earlier
                )
                write_whole(path, json.dumps(results[student], indent=1).encode())
                print(
                    f"[{count}/{len(waiting)}] {student.key} {' '.join(repaired.statuses)}".strip(),
                    file=sys.stderr,
                )
        except BaseException:
            cancelled.set()
            pool.shutdown(wait=False, cancel_futures=True)
            raise
    return results


def _save(
    student: Student, repaired: Repaired, book: Book, changed: bool, earlier: dict[str, Any]
) -> dict[str, Any]:
    book.record(student, repaired.cells, repaired.unanswered)
    write_whole(book.notebook_path(student), as_text(repaired.cells, book.assignment.blank.metadata).encode())
    marked = any(mark.manual for mark in book.marks_of(student).values())
    if marked and (changed or "answer_changed" in earlier.get("statuses", [])):
        repaired.statuses.append("answer_changed")
    answers = [
        cell
        for cell in repaired.cells
        if kind(cell) in ("code", "written") and marks(cell)["grade_id"] != ID_CELL
    ]
    own_cells = any(
        cell.cell_type == "code" and not marks(cell) and cell.source.strip() for cell in repaired.cells
    )
    if len(repaired.unanswered) == len(answers) and not own_cells:
        repaired.statuses.append("blank")
    hints = {marks(cell)["grade_id"]: _hint(cell) for cell in repaired.cells if kind(cell) == "test"}
    errors = [
        f"{cell.source.strip().splitlines()[0][:60]} … {_hint(cell)}"
        for cell in repaired.cells
        if kind(cell) != "test" and _hint(cell) not in ("", "Not answered.")
    ]
    hints |= dict.fromkeys(repaired.unanswered & set(book.assignment.points), "Not answered.")
    return {"format": FORMAT, "statuses": repaired.statuses, "hints": hints, "errors": errors}


def _hint(cell: Cell) -> str:
    for output in cell.get("outputs", []):
        if output.output_type == "error":
            if output.ename == "NotImplementedError":
                return "Not answered."
            return (
                output.evalue if output.ename in ("Failed", "Stopped") else f"{output.ename}: {output.evalue}"
            )
    return ""


def _outcome(submission: Submission, result: dict[str, Any] | None, book: Book) -> Outcome:
    if result is None:
        failure = ["grader_error"] if submission.upload else []
        return Outcome(submission, submission.statuses + failure)
    found = book.marks_of(submission.student)
    return Outcome(
        submission, submission.statuses + result["statuses"], found, result["hints"], result["errors"]
    )
