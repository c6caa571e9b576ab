"""One row per file, archive member or sheet. Their contents are stored beside it, for the macro `loaded`."""

from typing import Any

from smokemort.loading import manifest, tables
from smokemort.publish import history


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    earlier = history.tables()
    files = manifest.for_dbt(leaving_out=earlier["carried_datasets"]["dataset"].to_pylist())
    tables.load(session, dbt.this.schema, files, earlier)
    return files
