"""Put a finished release in place by renaming, so that no reader sees part of one."""

import ctypes
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

DATABASE, PARQUET, REPORT = "smokemort.duckdb", "parquet", "report.html"
# A release is written under the first name, and takes the second once it is whole and on disk.
_DRAFT, _READY = ".draft", ".ready"
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


def is_whole(out: Path, marts: list[str]) -> bool:
    files = [out / DATABASE, out / REPORT, *(out / PARQUET / f"{name}.parquet" for name in marts)]
    return all(path.is_file() for path in files)


def new_draft(out: Path) -> Path:
    (out / _DRAFT).mkdir()
    return out / _DRAFT


def discard_draft(out: Path) -> None:
    shutil.rmtree(out / _DRAFT, ignore_errors=True)


def flush(draft: Path) -> None:
    for path in draft.rglob("*"):
        if path.is_file():
            with path.open("rb+") as file:
                os.fsync(file.fileno())


def commit(out: Path) -> None:
    draft = out / _DRAFT
    # Tells the new Parquet folder from the old one after the two have changed places.
    (draft / "parquet.id").write_text(str((draft / PARQUET).stat().st_ino))
    draft.rename(out / _READY)
    finish(out)


def finish(out: Path) -> None:
    """Move a ready release into place. After a kill between the renames, this completes them."""
    ready = out / _READY
    if not ready.is_dir():
        return
    if (ready / DATABASE).exists():
        # A log that a BI tool wrote for the old file must not be replayed on the new one.
        (out / f"{DATABASE}.wal").unlink(missing_ok=True)
        (ready / DATABASE).replace(out / DATABASE)
    with suppress(FileNotFoundError):
        if (ready / "parquet.id").read_text() == str((ready / PARQUET).stat().st_ino):
            _swap_folder(ready / PARQUET, out / PARQUET)
    if (ready / REPORT).exists():
        (ready / REPORT).replace(out / REPORT)
    shutil.rmtree(ready)


def _swap_folder(new: Path, current: Path) -> None:
    """In one step where the system can; otherwise the folder is absent between two renames."""
    exchange = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    if exchange and exchange(_AT_FDCWD, bytes(new), _AT_FDCWD, bytes(current), _RENAME_EXCHANGE) == 0:
        return
    if current.exists():
        current.rename(new.with_name("replaced"))
    new.rename(current)
