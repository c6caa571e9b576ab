"""Publish the marts to a PostgreSQL schema in one transaction."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote

from smokemort.errors import PublishError
from smokemort.publish import database

_TYPES = {
    "VARCHAR": "text",
    "INTEGER": "integer",
    "BIGINT": "bigint",
    "DOUBLE": "double precision",
    "BOOLEAN": "boolean",
    "TIMESTAMP": "timestamp without time zone",
}
_LATEST = "select refresh_id, refreshed_at, fingerprint from {} order by refresh_id desc limit 1"


@dataclass
class Postgres:
    url: str = field(repr=False)
    schema: str = "smokemort"

    def check(self) -> None:
        """Fail before a long build where the server cannot be reached."""
        with self._transaction():
            pass

    def holds(self, release: database.Connection) -> bool:
        """Whether the server already has this release."""
        with self._transaction() as cursor:
            if not set(database.mart_names()) <= set(self._existing(cursor)):
                return False
            theirs = cursor.execute(_sql(_LATEST, (self.schema, "refreshes"))).fetchall()
        return bool(theirs == release.execute(_LATEST.format("refreshes")).fetchall())

    def publish(self, release: database.Connection) -> None:
        """Rows are replaced and tables kept, so views and grants survive and readers are never blocked."""
        with self._transaction() as cursor:
            cursor.execute("select pg_advisory_xact_lock(hashtext(%s))", [f"smokemort {self.schema}"])
            if not cursor.execute("select 1 from pg_namespace where nspname = %s", [self.schema]).fetchall():
                cursor.execute(_sql("create schema {}", (self.schema,)))
            existing, marts = self._existing(cursor), database.marts(release)
            foreign = sorted({mart.name for mart in marts} & set(existing))
            if foreign and "format_version" not in existing.get("refreshes", ()):
                raise PublishError(
                    f"PostgreSQL already has a table {self.schema}.{foreign[0]} that is not from smokemort. "
                    "Choose another --postgres-schema."
                )
            for mart in marts:
                self._prepare(cursor, mart, existing.get(mart.name))
                self._fill(cursor, mart, release)

    def _existing(self, cursor: Any) -> dict[str, list[str]]:
        query = (
            "select table_name::text, array_agg(column_name::text) from information_schema.columns "
            "where table_schema = %s group by table_name"
        )
        return dict(cursor.execute(query, [self.schema]).fetchall())

    def _prepare(self, cursor: Any, mart: database.Mart, columns: list[str] | None) -> None:
        table = (self.schema, mart.name)
        cursor.execute(_sql("create table {} ()" if columns is None else "delete from {}", table))
        cursor.execute(_sql("comment on table {} is {}", table, mart.description))
        for column in mart.columns:
            if column.name not in (columns or ()):
                cursor.execute(_sql(f"alter table {{}} add column {{}} {_TYPES[column.type]}", table, (column.name,)))
            cursor.execute(_sql("comment on column {} is {}", (*table, column.name), column.description))

    def _fill(self, cursor: Any, mart: database.Mart, release: database.Connection) -> None:
        import pyarrow.csv

        places = ", ".join("{}" for _ in mart.columns)
        names = [(column.name,) for column in mart.columns]
        statement = _sql(
            f"copy {{}} ({places}) from stdin (format csv, encoding 'UTF8')", (self.schema, mart.name), *names
        )
        with cursor.copy(statement) as copy:
            for batch in database.batches(release, mart):
                text = io.BytesIO()
                pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
                copy.write(text.getvalue())

    @contextmanager
    def _transaction(self) -> Iterator[Any]:
        try:
            import psycopg
        except ImportError:
            raise PublishError('--postgres needs the postgres extra: pip install ".[postgres]"') from None
        try:
            options = psycopg.conninfo.conninfo_to_dict(self.url)
        except (psycopg.Error, ValueError):
            options = None
        # The server's messages quote the host and port, which hold part of a password with a bare @ or /.
        if options is None or re.search(r"://[^@]*[/?#][^@]*@|@.*@", self.url):
            raise PublishError(
                "the --postgres URL is not valid. Write it like postgresql://user@host:5432/database, with "
                "the password in PGPASSWORD or percent-encoded."
            )
        try:
            settings: dict[str, Any] = {"connect_timeout": 20} | options
            with psycopg.connect(**settings) as connection, connection.cursor() as cursor:
                yield cursor
        except psycopg.Error as problem:
            message = " ".join(str(problem).split())
            if password := str(options.get("password") or ""):
                message = unquote(message).replace(password, "***")
            raise PublishError(f"nothing was published, because PostgreSQL failed: {message}") from None


def _sql(template: str, *parts: tuple[str, ...] | str) -> Any:
    """Fill a statement: a tuple is a qualified name, and a string is a value."""
    from psycopg import sql

    return sql.SQL(template).format(*(sql.Identifier(*part) if isinstance(part, tuple) else part for part in parts))
