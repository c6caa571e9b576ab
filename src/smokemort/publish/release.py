"""Put a finished release in place by renaming, so that no reader sees part of one."""

import ctypes
import errno
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from smokemort.errors import PublishError
from smokemort.publish import stale_log

DATABASE, PARQUET, REPORT = "smokemort.duckdb", "parquet", "report.html"
# A release is written under the first name, and takes the second once it is whole and on disk.
_DRAFT, _READY = ".draft", ".ready"
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


def is_whole(out: Path, marts: list[str]) -> bool:
    files = [out / DATABASE, out / REPORT, *(out / PARQUET / f"{name}.parquet" for name in marts)]
    return all(path.is_file() for path in files)


def refuse_open_files(out: Path) -> None:
    """Windows replaces no file that a program has open. Renaming a file to its own name finds that out unharmed."""
    for path in (out / DATABASE, out / REPORT, *(out / PARQUET).glob("*.parquet")):
        try:
            with suppress(FileNotFoundError):
                path.rename(path)
        except PermissionError:
            raise PublishError(
                f"{path} cannot be replaced, so the last release stands. Close the program that has it open, and "
                "refresh again."
            ) from None


def new_draft(out: Path) -> Path:
    (out / _DRAFT).mkdir()
    return out / _DRAFT


def discard_draft(out: Path) -> None:
    shutil.rmtree(out / _DRAFT, ignore_errors=True)


def flush(draft: Path) -> None:
    for path in (*draft.rglob("*"), draft):
        _sync(path)


def commit(out: Path) -> None:
    draft = out / _DRAFT
    # Tells the new Parquet folder from the old one after the two have changed places.
    (draft / "parquet.id").write_text(str((draft / PARQUET).stat().st_ino))
    _sync(draft / "parquet.id")
    _sync(draft)
    draft.rename(out / _READY)
    if finish(out):
        print(
            f"A program still has an earlier {out / DATABASE} open for writing. The new one can be read, but takes "
            "no writes until a refresh finds that program closed. Have it open the file read-only.",
            file=sys.stderr,
        )


def finish(out: Path) -> bool:
    """Move a ready release into place. After a kill between the renames, this completes them.

    Returns whether a program still has a replaced database open for writing.
    """
    if (out / _READY).is_dir():
        refuse_open_files(out)
        try:
            _move_in(out / _READY, out)
        except PermissionError as problem:
            raise PublishError(
                f"the new release is not yet all in place: {problem}. Close any program that has a file of {out} "
                "open, and refresh again."
            ) from None
    return stale_log.review(out / DATABASE)


def _move_in(ready: Path, out: Path) -> None:
    if (ready / DATABASE).exists():
        stale_log.bar(out / DATABASE)
        # No power cut may leave the new database beside the old log, or without the rest of its release.
        _sync(out)
        (ready / DATABASE).replace(out / DATABASE)
    with suppress(FileNotFoundError):
        if (ready / "parquet.id").read_text() == str((ready / PARQUET).stat().st_ino):
            _swap_folder(ready / PARQUET, out / PARQUET)
    if (ready / REPORT).exists():
        (ready / REPORT).replace(out / REPORT)
    # A rename is on disk only once the folders at both its ends are.
    _sync(out)
    _sync(ready)
    shutil.rmtree(ready)


def _sync(path: Path) -> None:
    is_folder = path.is_dir()
    if is_folder and sys.platform == "win32":
        return
    descriptor = os.open(path, os.O_RDONLY if is_folder else os.O_RDWR)
    try:
        os.fsync(descriptor)
    except OSError as problem:
        # Some network file systems cannot sync a folder.
        if not (is_folder and problem.errno in (errno.EINVAL, errno.ENOTSUP)):
            raise
    finally:
        os.close(descriptor)


def _swap_folder(new: Path, current: Path) -> None:
    """In one step where the system can; otherwise the folder is absent between two renames."""
    exchange = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    if exchange and exchange(_AT_FDCWD, bytes(new), _AT_FDCWD, bytes(current), _RENAME_EXCHANGE) == 0:
        return
    if current.exists():
        current.rename(new.with_name("replaced"))
    new.rename(current)
