from typing import Any

from smokemort.statistics import gamma


def model(dbt: Any, session: Any) -> Any:
    return gamma.limits(dbt.ref("result_standardized").df())
