"""One row per forecast and age group from 50, with its log lung cancer rate and that rate's covariances by age."""

from typing import Any

from smokemort.statistics import age_period_cohort


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    cells = dbt.ref("forecast_cells").filter("lung_deaths is not null").order("series_id, mid_year, age_start")
    targets = dbt.ref("forecast_targets").order("forecast_id")
    return age_period_cohort.forecast_all(
        cells.project("series_id, mid_year, age_start, lung_deaths, population").df(),
        targets.project("forecast_id, series_id, wider_series_id, mid_year, origin_year, horizon_years").df(),
    )
