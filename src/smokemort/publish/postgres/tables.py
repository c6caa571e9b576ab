"""The shape of a mart's table in PostgreSQL: its columns, and the key by which replication names a row.

A table has REPLICA IDENTITY FULL in place of its mart's key where part of the key may be null, some row's key is too
long to index, or the rows already published do not fit it. Each table is reshaped in a short transaction of its own
before any rows are replaced. If the publish then fails, the old rows stay, with nulls in the new columns.
"""

from dataclasses import dataclass

from smokemort.publish import database
from smokemort.publish.postgres.session import Name, Session, lock, sql
from smokemort.warehouse.sql import Connection

_TYPES = {
    "VARCHAR": "text",
    "INTEGER": "integer",
    "BIGINT": "bigint",
    "DOUBLE": "double precision",
    "BOOLEAN": "boolean",
    "DATE": "date",
    "TIMESTAMP": "timestamp without time zone",
}
# A B-tree entry holds 2,704 bytes. Each column is allowed 16 for a number, or for a text's header and padding.
_KEY_BYTES, _BYTES_PER_COLUMN = 2600, 16
# From the catalog, because information_schema hides the tables that the role has no rights on.
_EXISTING = """
    select
        relname::text,
        pg_get_userbyid(relowner)::text,
        pg_has_role(relowner, 'usage'),
        array(select attname::text from pg_attribute where attrelid = pg_class.oid and attnum > 0 and not attisdropped),
        conname::text,
        array(
            select attname::text from pg_attribute
            where attrelid = pg_class.oid and attnum = any(conkey)
            order by array_position(conkey, attnum)
        ),
        relreplident = 'f'
    from pg_class
    inner join pg_namespace on pg_namespace.oid = relnamespace
    left join pg_constraint on conrelid = pg_class.oid and contype = 'p'
    where nspname = %s::name and relname = any(%s)
"""


@dataclass
class Table:
    owner: str
    is_owned: bool
    columns: list[str]
    key_name: str | None
    key: list[str]
    has_full_identity: bool


def existing(session: Session, schema: str) -> dict[str, Table]:
    """What the schema holds under the marts' names."""
    return {name: Table(*rest) for name, *rest in session.execute(_EXISTING, [schema, database.mart_names()])}


def primary_key(mart: database.Mart, release: Connection) -> list[str]:
    """The mart's key, or none where it holds an expression or some row's key is too long to index."""
    types = {column.name: column.type for column in mart.columns}
    if not set(mart.key) <= set(types):
        return []
    text_bytes = " + ".join(f'strlen("{name}")' for name in mart.key if types[name] == "VARCHAR") or "0"
    ((longest,),) = release.execute(f'select coalesce(max({text_bytes}), 0) from "{mart.name}"').fetchall()
    return mart.key if longest + _BYTES_PER_COLUMN * len(mart.key) <= _KEY_BYTES else []


def create(session: Session, name: Name, mart: database.Mart) -> None:
    columns = ", ".join(f"{{}} {_TYPES[column.type]}" for column in mart.columns)
    session.execute(sql(f"create table {{}} ({columns})", name, *((column.name,) for column in mart.columns)))


def identify_rows(session: Session, name: Name, key: list[str]) -> None:
    """For a new table, once it is filled: an index is built faster than it is kept up."""
    if key:
        session.execute(sql("alter table {} add constraint {} primary key ({})", name, (_key_name(name),), key))
    else:
        session.execute(sql("alter table {} replica identity full", name))


def reshape(session: Session, name: Name, mart: database.Mart, key: list[str], table: Table) -> None:
    """Make a published table ready for the mart's rows, and leave those it has. Commit at once afterwards."""
    # A key that someone else gave the table is theirs to keep.
    is_their_key = table.key_name not in (None, _key_name(name))
    needs_key = not is_their_key and table.key != key
    changes = [
        sql(f"add column {{}} {_TYPES[column.type]}", (column.name,))
        for column in mart.columns
        if column.name not in table.columns
    ]
    if needs_key and table.key:
        changes.append(sql("drop constraint {}", (_key_name(name),)))
        changes += [sql("alter column {} drop not null", (column,)) for column in table.key]
    has_key = bool(table.key) and not needs_key
    if needs_key and key and set(key) <= set(table.columns):
        has_key = _build_index(session, name, key)
    if not has_key and not table.has_full_identity:
        # A table in a publication refuses deletes unless it has a key or this.
        changes.append(sql("replica identity full"))
    if needs_key and has_key:
        changes.append(sql("add constraint {} primary key using index {}", (_key_name(name),), (_index_name(name),)))
    if changes:
        lock(session, name)
        lock(session, name, against_readers=True)
    for change in changes:
        session.execute(sql("alter table {} ", name) + change)


def _build_index(session: Session, name: Name, key: list[str]) -> bool:
    """The slow part of adding a key, done while readers carry on. The rows of an earlier release may not fit it."""
    from psycopg.errors import ProgramLimitExceeded, UniqueViolation

    lock(session, name)
    if session.execute(sql("select from {} where num_nulls({}) > 0 limit 1", name, key)).rowcount:
        return False
    try:
        with session.transaction():
            session.execute(sql("create unique index {} on {} ({})", (_index_name(name),), name, key))
    except (ProgramLimitExceeded, UniqueViolation):
        return False
    return True


def _key_name(name: Name) -> str:
    return f"{name[-1]}_smokemort_key"


def _index_name(name: Name) -> str:
    return f"{name[-1]}_smokemort_new"
