"""Connect to PostgreSQL and take locks there, without showing the password or holding up readers."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import sleep
from typing import Any

from smokemort.errors import InputError, PublishError
from smokemort.publish.postgres.address import parse

# psycopg is optional, so its types cannot be imported here.
Session = Any
Name = tuple[str, ...]

_LOCK_TRIES = 20
_PAUSE_SECONDS = 1.5
# Readers pass a request for this lock. Autovacuum gives way to one that has waited a second.
_WRITERS_WAIT_MS = 1500
# Readers queue behind a request for this lock, so it is soon withdrawn.
_READERS_WAIT_MS = 100
_BLOCKERS = """
    select distinct pid, usename::text, application_name, state
    from pg_locks
    left join pg_stat_activity using (pid)
    where database = (select oid from pg_database where datname = current_database())
        and relation = %s::regclass
        and granted
        and pid is distinct from pg_backend_pid()
        and (%s or mode <> 'AccessShareLock')
    order by pid
"""


@contextmanager
def connect(url: str) -> Iterator[Session]:
    try:
        import psycopg
        from psycopg.conninfo import make_conninfo
    except ImportError:
        raise PublishError('--postgres needs the postgres extra: pip install ".[postgres]"') from None
    try:
        address = parse(url)
    except InputError as problem:
        raise PublishError(str(problem)) from None
    settings: dict[str, Any] = {"connect_timeout": 20, "fallback_application_name": "smokemort"} | address.options
    # Left to a SQL_ASCII database, the driver would return bytes for text.
    settings["client_encoding"] = "UTF8"
    try:
        with psycopg.connect(make_conninfo(**settings), autocommit=True, prepare_threshold=None) as session:
            # What is read after waiting for a lock must be current, whatever the server's default.
            session.isolation_level = psycopg.IsolationLevel.READ_COMMITTED
            yield session
    except psycopg.Error as problem:
        message = address.redacted(str(problem))
        raise PublishError(f"nothing was published, because PostgreSQL failed: {message}") from None


def lock(session: Session, table: Name, *, against_readers: bool = False) -> None:
    """Keep writers, and perhaps readers, off a table until the transaction ends, or say who is in the way."""
    from psycopg.errors import LockNotAvailable

    mode, wait_ms = ("access exclusive", _READERS_WAIT_MS) if against_readers else ("exclusive", _WRITERS_WAIT_MS)
    for attempt in range(_LOCK_TRIES):
        if attempt:
            sleep(_PAUSE_SECONDS)
        try:
            with session.transaction():
                session.execute(sql("set local lock_timeout = {}", f"{wait_ms}ms"))
                session.execute(sql(f"lock table {{}} in {mode} mode", table))
                session.execute("set local lock_timeout to default")
            return
        except LockNotAvailable:
            continue
    blockers = session.execute(_BLOCKERS, [sql("{}", table).as_string(session), against_readers]).fetchall()
    raise PublishError(
        f"nothing was published, because the PostgreSQL table {'.'.join(table)} needs "
        f"{'a change to its columns or key' if against_readers else 'new rows'} and is held by "
        f"{' and '.join(_describe(*blocker) for blocker in blockers) or 'one session after another'}. "
        "End that transaction, or have an administrator call pg_terminate_backend, and refresh again."
    )


def _describe(pid: int | None, *details: str | None) -> str:
    return f"process {pid} ({', '.join(filter(None, details))})" if pid else "a prepared transaction"


def sql(template: str, *parts: Name | list[str] | str) -> Any:
    """Fill a statement: a tuple is a qualified name, a list is column names, and a string is a value."""
    from psycopg.sql import SQL, Identifier

    def compose(part: Name | list[str] | str) -> Any:
        if isinstance(part, list):
            return SQL(", ").join(map(Identifier, part))
        return Identifier(*part) if isinstance(part, tuple) else part

    return SQL(template).format(*map(compose, parts))
