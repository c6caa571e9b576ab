"""One row per direct analysis, subgroup, sex, cause and band of ages, with the risks fitted on the survey records."""

from typing import Any

from smokemort.statistics import direct, direct_table


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    settings = dbt.ref("analysis_settings").filter("fits_risks").order("dataset, analysis")
    analyses = settings.project(
        "dataset, analysis, adjust_for, subgroups, causes is not null as by_cause, "
        "coalesce(withhold_below, 0) as withhold_below"
    )
    if not analyses.limit(1).fetchall():
        return direct_table.SCHEMA.empty_table()
    profiles = dbt.ref("survey_people").filter("follow_up_years is not null")
    follow_up = (
        dbt.ref("survey_follow_up")
        .filter("age_start >= 35")
        .order("psu_id, profile_id, age_start, cause")
        .project(
            "profile_id, age_start::smallint as age_start, stratum_id, psu_id, stratum_psus, "
            "cause is not distinct from 'lung_cancer' as is_lung, "
            "cause is not distinct from 'unknown_cause' as is_unknown, deaths, weighted_deaths, weighted_years"
        )
    )
    return direct.fit_all(
        analyses.df(),
        profiles.project("profile_id, dataset, subgroup, sex, smoking, covariates").distinct().df(),
        follow_up.df(),
    )
