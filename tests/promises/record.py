"""Add what is new to the records of a release. What they hold already is left as it is."""

import json
from pathlib import Path

import public
import runs

RELEASED = Path(__file__).parent / "released"


def add(file, entries):
    path = RELEASED / file
    held = json.loads(path.read_bytes()) if path.exists() else {}
    rows = [f"{json.dumps(k)}:{json.dumps(v, separators=(',', ':'))}" for k, v in (entries | held).items()]
    path.write_text("{\n" + ",\n".join(rows) + "\n}\n")


if __name__ == "__main__":
    add("names.json", public.describe())
    add("numbers.json", {name: runs.figures(name) for name in runs.RUNS})
