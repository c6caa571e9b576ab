"""`smokemort refresh`: read, build, check, and publish."""

import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
from filelock import FileLock, Timeout

from smokemort.errors import BusyError, InputError, PublishError
from smokemort.loading import cache, manifest
from smokemort.publish import carrying, database, history, release, summary
from smokemort.publish.build import build
from smokemort.publish.postgres import Postgres


def refresh(data: Path, out: Path, *, postgres: Postgres | None = None, force: bool = False) -> dict[str, Any]:
    """Publish the estimates for `data` under `out`, and return the summary that `--json` prints."""
    started, out = time.monotonic(), out.resolve()
    _refuse_writing_into(data, out)
    if postgres:
        postgres.check()
    try:
        with _exclusive(out) as work:
            files = manifest.survey(data)
            fingerprint = cache.digest(carrying.fingerprints(files))
            result = None if force else _if_unchanged(out, work, fingerprint, postgres)
            if result is None:
                result = _publish(data, files, out, work, fingerprint, postgres, force)
    except (OSError, duckdb.Error) as problem:
        raise PublishError(f"the refresh stopped, and the last release in {out} stands: {problem}") from None
    return result | {"seconds": round(time.monotonic() - started, 2)}


def _refuse_writing_into(data: Path, out: Path) -> None:
    for place, advice in ((out, "Choose an --out"), (cache.root(), "Set SMOKEMORT_CACHE to a folder")):
        if place.is_relative_to(data.resolve()):
            raise InputError(f"{place} is inside the data folder, which is never written to. {advice} outside it.")


@contextmanager
def _exclusive(out: Path) -> Iterator[Path]:
    """Lock `out`, clear up after any refresh that was killed, and give a scratch folder."""
    out.mkdir(parents=True, exist_ok=True)
    lock = FileLock(out / ".lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise BusyError(f"another refresh is already running on {out}. Try again when it has finished.") from None
    scratch = cache.folder("builds") / cache.digest(out)[:16]
    try:
        release.finish(out)
        release.discard_draft(out)
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir(exist_ok=True)
        yield Path(tempfile.mkdtemp(dir=scratch))
    finally:
        release.discard_draft(out)
        shutil.rmtree(scratch, ignore_errors=True)
        lock.release()


def _if_unchanged(out: Path, work: Path, fingerprint: str, postgres: Postgres | None) -> dict[str, Any] | None:
    if not release.is_whole(out, database.mart_names()):
        return None
    with database.open_release(out / release.DATABASE, work) as connection:
        if connection.execute("select arg_max(fingerprint, refresh_id) from refreshes").fetchall() != [(fingerprint,)]:
            return None
        if postgres and not postgres.holds(connection):
            postgres.publish(connection)
        return summary.collect(connection, out, "unchanged")


def _publish(
    data: Path,
    files: list[manifest.File],
    out: Path,
    work: Path,
    fingerprint: str,
    postgres: Postgres | None,
    force: bool,
) -> dict[str, Any]:
    from smokemort.report import page

    release.refuse_open_files(out)
    earlier = _earlier_tables(out, work)
    unchanged = carrying.unchanged(out / release.PARQUET, files, earlier["refreshes"]) if earlier and not force else []
    carried = carrying.Carried(out / release.PARQUET, unchanged)
    _, files_read = manifest.load([file for file in files if file.dataset not in carried.datasets])
    _refuse_foreign_files(out / release.PARQUET)
    history.hand_over(work, earlier | carried.for_history(), fingerprint)
    print("Building and checking...", file=sys.stderr)
    warehouse = build(data, work)
    draft = release.new_draft(out)
    database.export(warehouse, draft / release.DATABASE, carried.queries())
    with database.connect(draft / release.DATABASE) as connection, ThreadPoolExecutor(1) as pool:
        parquet = pool.submit(carrying.write_parquet, connection.cursor(), draft / release.PARQUET, files)
        (draft / release.REPORT).write_text(page.render(connection), encoding="utf-8")
        result = summary.collect(connection, out, "published")
        parquet.result()
        release.flush(draft)
        if postgres:
            release.refuse_open_files(out)
            postgres.publish(connection)
    release.commit(out)
    cache.prune()
    return result | {"files_read": files_read, "carried_over": carried.datasets}


def _earlier_tables(out: Path, work: Path) -> dict[str, pa.Table]:
    if not (out / release.DATABASE).exists():
        return {}
    with database.open_release(out / release.DATABASE, work) as connection:
        return {name: database.stored(connection, *stored) for name, stored in history.EARLIER.items()}


def _refuse_foreign_files(parquet: Path) -> None:
    ours = {f"{name}.parquet" for name in database.mart_names()}
    for path in parquet.iterdir() if parquet.exists() else ():
        if path.name not in ours and not path.name.startswith("."):
            raise PublishError(f"{path} is not from smokemort, and a refresh replaces its whole folder. Move it.")
