from typing import Any

from smokemort.loading import tables


def model(dbt: Any, session: Any) -> Any:
    return tables.load(dbt.ref("loaded_files"), "coefficients")
