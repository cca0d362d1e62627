"""Write files so that neither an interruption nor a replacement loses anybody's work."""

import itertools
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path


def save(path: Path, data: bytes) -> None:
    """Write a whole file or nothing. One that is replaced keeps its group and permissions."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".saving-", dir=path.parent) as folder:
        draft = Path(folder, "draft")
        draft.write_bytes(data)
        if path.exists():
            with suppress(OSError, AttributeError):  # not our group, or Windows
                os.chown(draft, -1, path.stat().st_gid)  # -1 leaves the owner
            with suppress(OSError):  # a drive that has no permissions
                shutil.copymode(path, draft)
        try:
            os.replace(draft, path)
        except PermissionError:
            raise PermissionError(
                f"{path} cannot be replaced. If a spreadsheet or another program has it "
                "open, close it and run this command again."
            ) from None


def keep_copy(path: Path, data: bytes | None = None) -> Path:
    """Copy a file, or `data`, to the first free name of the form `marks.kept-1.csv`."""
    names = (path.with_suffix(f".kept-{n}{path.suffix}") for n in itertools.count(1))
    copy = next(name for name in names if not name.exists())
    save(copy, path.read_bytes() if data is None else data)
    return copy
