"""One row per share of smokers in clustered person records and each independent source of its sampling error."""

from typing import Any

from smokemort.statistics import shares


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    key = "dataset, geo, subgroup, year_start, year_end, sex, band"
    known = dbt.ref("survey_shares").filter("share_id is not null and current_share is not null")
    people = dbt.ref("survey_people").join(known.project(f"{key}, round_id, share_id"), key.split(", "))
    psus = people.aggregate(
        "round_id, share_id, subgroup, sex, band, stratum_id, psu_id, "
        "stratum_psus_in_round as stratum_psus, smoking, sum(weight_in_round::decimal(18, 9))::double as weight"
    )
    return shares.loadings(psus.order("round_id, subgroup, sex, band, psu_id, smoking").df())
