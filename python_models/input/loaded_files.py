"""One row per file, archive member or sheet. Their contents are stored beside it, for the macro `loaded`."""

from typing import Any

from smokemort.loading import manifest, tables
from smokemort.publish import history
from smokemort.warehouse import worker


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    worker.files_are_read.wait()
    earlier = history.tables()
    files = manifest.for_dbt(leaving_out=earlier["carried_datasets"]["dataset"].to_pylist())
    tables.load(session, dbt.this.schema, files, earlier)
    return files
