"""One row per dataset and Great Expectations check."""

from typing import Any

from smokemort.warehouse import quality


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return quality.validate(
        {
            "inputs": dbt.ref("quality_inputs").df(),
            "files": dbt.ref("quality_files").df(),
            "revisions": dbt.ref("quality_revisions").df(),
            "conservation": dbt.ref("quality_conservation").df(),
            "exposure": dbt.ref("quality_exposure").df(),
            "fits": dbt.ref("quality_fits").df(),
            "refits": dbt.ref("quality_refits").df(),
            "methods": dbt.ref("quality_methods").df(),
            "results": dbt.ref("quality_results").df(),
        },
    )
