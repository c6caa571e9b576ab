"""One row per file, archive member or sheet. Their contents are stored beside it, for the macro `loaded`."""

from typing import Any

from smokemort.loading import manifest, tables
from smokemort.publish import history


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    files = manifest.for_dbt()
    tables.load(session, dbt.this.schema, files, history.tables())
    return files
