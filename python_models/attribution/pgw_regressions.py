"""One row per negative binomial fit, with its coefficients by age as a list."""

from typing import Any

from smokemort.statistics import pgw


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return pgw.fit_all(dbt.ref("pgw_fit_cells").df())
