"""Remember the rows of earlier runs, so that a late batch or a new roster loses nothing."""

import hashlib
import json
from pathlib import Path

from ..course.saving import write_whole
from .gradebook import Book
from .matching import Submission
from .roster import Student


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def with_earlier(submissions: list[Submission], book: Book, record: Path) -> list[Submission]:
    """This run's submissions, and those of earlier runs that none of them replaces."""
    earlier = json.loads(record.read_bytes()) if record.exists() else {}
    handed_in = [submission for submission in submissions if submission.file]
    rows = {
        s.student.key: {
            "id": s.student.id,
            "name": s.student.name,
            "file": s.file,
            "statuses": s.statuses,
            "work": digest(s.upload.cells if s.upload else s.file),
        }
        for s in handed_in
    }
    table = {submission.student.key: submission for submission in submissions}
    for key, row in earlier.items():
        if key in rows:
            continue
        student = Student(row["id"], row["name"])
        same = [s for s in handed_in if s.file == row["file"] and rows[s.student.key]["work"] == row["work"]]
        if same:
            book.carry_over(student, same[0].student)
        else:
            rows[key] = row
            table[key] = Submission(student, file=row["file"], statuses=[*row["statuses"], "earlier_batch"])
    write_whole(record, json.dumps(rows, indent=1).encode())
    return list(table.values())
