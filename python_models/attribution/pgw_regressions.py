"""One row per negative binomial fit, with its coefficients by age as a list."""

from typing import Any

from smokemort.warehouse import worker


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return worker.call("statistics.pgw.fit_all", dbt.ref("pgw_fit_cells").df())
