"""One row per regression, alternative to one of its choices, and age group, with the coefficient that it gives."""

from typing import Any

from smokemort.statistics import refits


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    fitted = dbt.ref("pgw_regressions").filter("status = 'fitted'").project("dataset, analysis, subgroup, sex, cause")
    cells, year_cells = dbt.ref("pgw_fit_cells").filter("sensitivity"), dbt.ref("pgw_year_cells")
    return refits.alternatives(fitted.df(), cells.df(), year_cells.df())
