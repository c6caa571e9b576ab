"""Publish the marts to a PostgreSQL schema, replacing all their rows in one transaction."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from smokemort.errors import PublishError
from smokemort.publish import database
from smokemort.publish.postgres import tables
from smokemort.publish.postgres.session import Name, Session, connect, lock, sql
from smokemort.warehouse.sql import Connection

_LATEST = "select refresh_id, refreshed_at, fingerprint from {} order by refresh_id desc limit 1"


@dataclass
class Postgres:
    url: str = field(repr=False)
    schema: str = "smokemort"

    def check(self) -> None:
        """Fail before a long build where the server cannot be reached, or the tables are not ours to fill."""
        with connect(self.url) as session:
            self._our_tables(session)

    def holds(self, release: Connection) -> bool:
        """Whether the server already has this release."""
        with connect(self.url) as session:
            if set(self._our_tables(session)) != set(database.mart_names()):
                return False
            theirs = session.execute(sql(_LATEST, (self.schema, "refreshes"))).fetchall()
        return bool(theirs == release.execute(_LATEST.format("refreshes")).fetchall())

    def publish(self, release: Connection) -> None:
        """Rows are replaced and tables kept, so views and grants survive and readers carry on."""
        marts = database.marts(release)
        keys = {mart.name: tables.primary_key(mart, release) for mart in marts}
        with connect(self.url) as session:
            # A change of shape shuts readers out until it commits, so none waits for another table or the fill.
            for mart in marts:
                with self._transaction(session) as existing:
                    if mart.name in existing:
                        tables.reshape(session, (self.schema, mart.name), mart, keys[mart.name], existing[mart.name])
            with self._transaction(session) as existing:
                if not session.execute("select from pg_namespace where nspname = %s::name", [self.schema]).rowcount:
                    session.execute(sql("create schema {}", (self.schema,)))
                for table in existing:
                    lock(session, (self.schema, table))
                for mart in marts:
                    name = (self.schema, mart.name)
                    if mart.name in existing:
                        # Not truncate, which would shut readers out and show older snapshots an empty table.
                        session.execute(sql("delete from {}", name))
                        _fill(session, name, mart, release)
                    else:
                        tables.create(session, name, mart)
                        _fill(session, name, mart, release)
                        tables.identify_rows(session, name, keys[mart.name])
                    _describe(session, name, mart)

    @contextmanager
    def _transaction(self, session: Session) -> Iterator[dict[str, tables.Table]]:
        """Waits its turn behind any other refresh of this schema, and gives the tables as they then are."""
        with session.transaction():
            session.execute("select pg_advisory_xact_lock(hashtext(%s))", [f"smokemort {self.schema}"])
            yield self._our_tables(session)

    def _our_tables(self, session: Session) -> dict[str, tables.Table]:
        existing = tables.existing(session, self.schema)
        if existing and not ("refreshes" in existing and "format_version" in existing["refreshes"].columns):
            raise PublishError(
                f"PostgreSQL already has a table {self.schema}.{min(existing)} that is not from smokemort. "
                "Choose another --postgres-schema."
            )
        for name, table in sorted(existing.items()):
            if not table.is_owned:
                raise PublishError(
                    f"the PostgreSQL role must own the tables, and {self.schema}.{name} belongs to {table.owner}. "
                    f"Grants on a table are not enough. Connect as {table.owner} or a member of that role, hand the "
                    "tables over with ALTER TABLE ... OWNER TO, or choose another --postgres-schema."
                )
        return existing


def _fill(session: Session, name: Name, mart: database.Mart, release: Connection) -> None:
    import pyarrow.csv

    columns = [column.name for column in mart.columns]
    statement = sql("copy {} ({}) from stdin (format csv, encoding 'UTF8')", name, columns)
    with session.cursor() as cursor, cursor.copy(statement) as copy:
        for batch in database.batches(release, mart):
            text = io.BytesIO()
            pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
            copy.write(text.getvalue())


def _describe(session: Session, name: Name, mart: database.Mart) -> None:
    comments = sql("comment on table {} is {};", name, mart.description)
    for column in mart.columns:
        comments += sql("comment on column {} is {};", (*name, column.name), column.description)
    session.execute(comments)
