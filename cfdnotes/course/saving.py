"""Write a file so that an interruption leaves the old one, and never half of the new."""

from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.tmp")
    draft.write_bytes(content)
    try:
        draft.replace(path)
    except PermissionError:
        raise ValueError(
            f"{path} cannot be replaced. Close it in any other program, and run this again."
        ) from None
