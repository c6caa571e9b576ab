"""Keep the write-ahead log of a replaced database away from the database that took its name.

DuckDB finds a log by name alone, and a log in the 1.0 format does not say which file it belongs to. A tool that
has the old file open for writing creates its log at its first write, which may come long after the refresh. So
while such a tool lives, the log's name is taken by a link that leads nowhere. DuckDB reads that as no log, and
cannot create one through it. The new release takes no writes either, until a refresh finds the tool closed.

There are two limits. DuckDB 1.1.3, unlike 1.4.1 and 2.0.1, deletes the link if it wrote before the refresh and
checkpoints after it. Its next writes then show in the new release, and opening that for writing makes them permanent;
`refresh --force` rebuilds all but the history. And without hard links, symbolic links and POSIX locks, only a log that
exists at the time of the refresh is deleted.
"""

import os
import shutil
import sys
import uuid
from contextlib import suppress
from pathlib import Path

_NOWHERE = "a-replaced-release-is-open-for-writing/see-docs-operations"


def bar(database: Path) -> None:
    """Call before `database` is replaced."""
    folder = _replaced(database)
    folder.mkdir(exist_ok=True)
    # A second name for the old file, by which its lock can be tested later. Not every file system gives one.
    with suppress(OSError):
        os.link(database, folder / uuid.uuid4().hex)
    _take_name(database)


def review(database: Path) -> bool:
    """Free the log's name unless a replaced file is still open for writing. Returns whether one is."""
    folder, log = _replaced(database), _log(database)
    if folder.is_dir():
        # Older versions of DuckDB can delete the link, so a log found in its place is not trusted.
        _take_name(database)
        for old in list(folder.iterdir()):
            if old.is_symlink() or not _has_writer(old):
                old.unlink()
        if any(folder.iterdir()):
            return True
    if _is_barred(log):
        log.unlink()
    if folder.is_dir():
        shutil.rmtree(folder)
    return False


def _take_name(database: Path) -> None:
    log = _log(database)
    if not _is_barred(log):
        link = _replaced(database) / "link"
        link.unlink(missing_ok=True)
        try:
            link.symlink_to(_NOWHERE)
        except OSError:
            log.unlink(missing_ok=True)
        else:
            # In one step, so that the name is never free.
            link.replace(log)
    # DuckDB writes these two during a checkpoint and a recovery.
    for ending in ("checkpoint", "recovery"):
        Path(f"{log}.{ending}").unlink(missing_ok=True)


def _has_writer(path: Path) -> bool:
    """DuckDB holds an exclusive POSIX lock on a file that it has open for writing."""
    if sys.platform == "win32":
        # An open file cannot be replaced there.
        return False
    import fcntl

    with path.open("rb") as file:
        try:
            fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except OSError as problem:
            return isinstance(problem, BlockingIOError | PermissionError)
    return False


def _is_barred(log: Path) -> bool:
    return log.is_symlink() and log.readlink() == Path(_NOWHERE)


def _log(database: Path) -> Path:
    return Path(f"{database}.wal")


def _replaced(database: Path) -> Path:
    return database.with_name(".replaced")
