"""What users stored with a release opens, whole."""

import csv
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from cfdnotes.cli import main
from cfdnotes.homework.sandbox import isolation_problem

RELEASED = Path(__file__).parent / "released"


@pytest.fixture
def stored(tmp_path):
    def unpack(name):
        shutil.unpack_archive(RELEASED / f"{name}.zip", tmp_path / name)
        return tmp_path / name

    return unpack


def marks(folder):
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as table:
        return {
            row["student"]: {k: v for k, v in row.items() if k in ("name", "score", "pending") or k[0] == "q"}
            for row in csv.DictReader(table)
        }


def grade(folder, submissions, out):
    if problem := isolation_problem():
        pytest.skip(problem)
    options = ["--out", str(out), "--roster", str(folder / "class.csv")]
    assert main(["homework", "grade", "wave", str(folder / submissions), *options]) == 0
    return marks(out)


def test_a_graded_folder_keeps_its_manual_marks_and_comments(stored):
    folder = stored("homework-1")
    before = marks(folder / "graded")
    assert [before[student]["score"] for student in ("007", "12")] == ["87.5", "74"]
    assert grade(folder, "submissions", folder / "graded") == before
    assert "Say why it lags." in (folder / "graded/feedback/007.html").read_text(encoding="utf-8")


def test_a_later_batch_keeps_the_stored_rows(stored):
    folder = stored("homework-1")
    before = marks(folder / "graded")
    (folder / "late").mkdir()
    shutil.copy(folder / "handout/31.ipynb", folder / "late")
    after = grade(folder, "late", folder / "graded")
    assert after.pop("31")["score"] == "0"
    assert after == {student: before[student] for student in ("007", "12")}


def test_a_handed_out_notebook_runs_once_it_is_answered(stored):
    notebook = nbformat.read(stored("homework-1") / "submissions/007.ipynb", 4)
    NotebookClient(notebook, kernel_name="python3").execute()
    assert nbformat.writes(notebook).count("These checks pass") >= 6


def test_a_course_copy_builds_and_its_download_installs(stored, tmp_path):
    copy = stored("course-1")
    assert main(["build", str(copy)]) == 0
    assert "cfd.solve" in (copy / "_build/html/chapters/reference/api.html").read_text(encoding="utf-8")
    shutil.unpack_archive(copy / "_build/html/cfd-workbook.zip", tmp_path)
    wheel = [sys.executable, "-m", "hatchling", "build", "-t", "wheel"]
    subprocess.run(wheel, cwd=tmp_path / "cfd-workbook", check=True)
    with zipfile.ZipFile(next((tmp_path / "cfd-workbook/dist").glob("*.whl"))) as built:
        assert "cfdnotes/shipped/chapters/reference/api.ipynb" in built.namelist()


def test_restoring_a_course_copy_leaves_its_own_package_working(stored):
    copy = stored("course-1")
    assert main(["new", str(copy)]) == 0
    assert (copy / "chapters/wave/upwind.ipynb").exists()
    code = """
import cfdnotes as cfd, cfdnotes.cli
print(cfd.__file__, cfd.analyze("upwind").limit)
print(cfd.solve(cfd.Advection(1, [1, 0]), "upwind", cfd.Grid.cells(0, 1, 2), steps=1, courant=1).u)
"""
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=copy, text=True)
    assert printed.split() == [str(copy / "cfdnotes/__init__.py"), "1.0", "[0.", "1.]"]
