"""One row per standardized rate, with its 95% gamma limits."""

from typing import Any

from smokemort.warehouse import worker


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return worker.call(
        "statistics.gamma.limits",
        dbt.ref("standardized_estimates").project("estimate_id, standardized_rate, rate_variance, largest_weight").df(),
    )
