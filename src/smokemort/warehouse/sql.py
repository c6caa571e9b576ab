"""The little that everything which queries a DuckDB connection needs."""

import duckdb
import pyarrow as pa

Connection = duckdb.DuckDBPyConnection


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def rows(connection: Connection, query: str) -> pa.Table:
    return pa.table(connection.sql(query))
