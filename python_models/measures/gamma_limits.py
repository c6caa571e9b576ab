"""One row per standardized rate, with its 95% gamma limits."""

from typing import Any

from smokemort.statistics import gamma


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    rates = dbt.ref("standardized_estimates").project("estimate_id, standardized_rate, rate_variance, largest_weight")
    return gamma.limits(rates.df())
