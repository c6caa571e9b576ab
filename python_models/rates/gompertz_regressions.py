"""One row per quadratic Gompertz curve."""

from typing import Any

from smokemort.statistics import gompertz


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    cause = "cause::enum('all_causes', 'lung_cancer') as cause"
    cells = dbt.ref("gompertz_cells").project(f"area_id, pair_id, {cause}, age, deaths, population")
    return gompertz.fit_all(cells.df())
