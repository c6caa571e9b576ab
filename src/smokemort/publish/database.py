"""The published DuckDB file and its Parquet copy: writing them, and opening an earlier one."""

import shutil
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import duckdb
import pyarrow as pa
import yaml

from smokemort import project
from smokemort.errors import PublishError
from smokemort.publish import history
from smokemort.warehouse.sql import Connection, literal, rows

_SETTINGS: dict = {"autoinstall_known_extensions": False, "memory_limit": "1300MB"}
_MANY_ROWS = 200_000


@dataclass
class Column:
    name: str
    type: str
    description: str


@dataclass
class Mart:
    name: str
    description: str
    columns: list[Column]
    # Unique and never null, as the build tests. Rows are stored in its order, so equal data give equal releases.
    key: list[str]


@cache
def _definitions() -> dict[str, Path]:
    """The YAML of each mart: of every model under a folder named `marts`."""
    return {path.stem: path.with_suffix(".yml") for path in (project.ROOT / "models").glob("**/marts/**/*.sql")}


def mart_names() -> list[str]:
    return sorted(_definitions())


def connect(path: Path) -> Connection:
    return duckdb.connect(str(path), read_only=True, config=_SETTINGS)


def marts(connection: Connection) -> list[Mart]:
    found = connection.execute(
        """
        select table_name, tables.comment, list((column_name, data_type, columns.comment) order by column_index)
        from duckdb_tables() as tables
        inner join duckdb_columns() as columns using (database_name, schema_name, table_name)
        where database_name = current_database() and schema_name = 'main' and list_contains(?, table_name)
        group by all
        order by table_name
        """,
        [mart_names()],
    ).fetchall()
    return [
        Mart(name, text or "", [Column(a, b, c or "") for a, b, c in columns], key(name))
        for name, text, columns in found
    ]


def batches(connection: Connection, mart: Mart) -> pa.RecordBatchReader:
    return connection.sql(f'select * from "{mart.name}"').to_arrow_reader(1 << 17)


@cache
def key(mart: str) -> list[str]:
    text = _definitions()[mart].read_text(encoding="utf-8")
    (model,) = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))["models"]
    return list(model["data_tests"][0]["unique_key"]["arguments"]["key"])


def export(warehouse: Path, database: Path, carried: Mapping[str, str]) -> None:
    """Copy the marts, and nothing else, with their descriptions. `carried` has a query for a mart's other rows."""
    # BI drivers lag behind DuckDB, and cannot open its newest file format.
    # `release.flush` syncs the file once it is whole.
    settings = _SETTINGS | {"storage_compatibility_version": "v1.0.0", "fsync_mode": "none"}
    with duckdb.connect(str(database), config=settings) as connection:
        connection.execute(f"attach {literal(str(warehouse))} as built (read_only)")
        with connection.cursor() as source:
            found = marts(source.execute("use built"))

        def copy(mart: Mart) -> None:
            with connection.cursor() as own:
                table = f'built.main."{mart.name}"'
                if mart.name in carried:
                    table = f"(from {table} union all {carried[mart.name]})"
                own.execute(f'create table "{mart.name}" as {_in_key_order(own, mart, table)}')

        with ThreadPoolExecutor(2) as pool:
            list(pool.map(copy, found))
        connection.execute(";".join(["begin", *_descriptions(found), "commit"]))
        connection.execute("detach built")
        connection.execute("checkpoint")


def _descriptions(found: list[Mart]) -> Iterator[str]:
    for mart in found:
        yield f'comment on table "{mart.name}" is {literal(mart.description)}'
        for column in mart.columns:
            yield f'comment on column "{mart.name}"."{column.name}" is {literal(column.description)}'


def _in_key_order(connection: Connection, mart: Mart, table: str) -> str:
    """A query for rows of a mart. Many are sorted with their text as enums, which takes a third of the time."""
    order = ", ".join(mart.key)
    if connection.execute(f"select count(*) from {table}").fetchall()[0][0] < _MANY_ROWS:
        return f"select * from {table} order by {order}"
    texts = [column.name for column in mart.columns if column.type == "VARCHAR"]
    for name in texts:
        values = f'select distinct "{name}" from {table} where "{name}" is not null order by "{name}"'
        connection.execute(f'create or replace temporary type "{name}_values" as enum ({values})')
    as_enums = ", ".join(f'"{name}"::"{name}_values" as "{name}"' for name in texts)
    as_texts = ", ".join(f'"{name}"::varchar as "{name}"' for name in texts)
    return f"select * replace ({as_texts}) from (select * replace ({as_enums}) from {table} order by {order})"


@contextmanager
def open_release(database: Path, work: Path) -> Iterator[Connection]:
    """The release in place. Where a BI tool has locked it for writing, a copy is opened."""
    try:
        try:
            connection = connect(database)
        except duckdb.Error:
            connection = connect(Path(shutil.copyfile(database, work / "earlier.duckdb")))
        (version,) = connection.execute("select max(format_version) from refreshes").fetchall()[0]
    except duckdb.Error as problem:
        raise PublishError(
            f"{database} is not a smokemort release that can be read ({str(problem).splitlines()[0]}). It was left "
            "as it is. Move it away to start a new history, or choose another --out."
        ) from None
    with connection:
        if version is None or version > history.FORMAT_VERSION:
            raise PublishError(
                f"{database} has format version {version}, and this smokemort knows only up to "
                f"{history.FORMAT_VERSION}. It was left as it is. Upgrade smokemort, or choose another --out."
            )
        yield connection


def stored(connection: Connection, table: str, schema: pa.Schema) -> pa.Table:
    """A table of a release, with nulls in the columns that its format did not have yet."""
    found = rows(connection, f"select * from {table}")
    return pa.table(
        [found[name] if name in found.column_names else pa.nulls(len(found)) for name in schema.names], schema.names
    ).cast(schema)
