"""One row per total, years of life lost and gap, with its variance from every source of error that is measured."""

from typing import Any

import pyarrow as pa

from smokemort.warehouse import worker


def inputs(dbt: Any, parts: Any) -> tuple[Any, ...]:
    """The sorted rows that the estimates and study populations in `parts` need."""
    effects = dbt.ref("error_effects").join(parts, "study_id", "semi")
    loadings = dbt.ref("error_loadings")
    own_loadings = loadings.join(parts.project("study_id as sort_key"), "sort_key", "semi")
    loadings = own_loadings.union(loadings.filter("sort_key <= 0")).order("sort_key, position")
    bands = dbt.ref("estimate_bands").join(parts, "estimate_id", "semi").order("estimate_id, study_id, age_start")
    terms = dbt.ref("error_terms").join(parts, "estimate_id", "semi")
    return (
        effects.order("study_id, age_start, cause_id, kind, position").df(),
        loadings.project("* exclude (sort_key, position)").df(),
        dbt.ref("cause_labels").project("cause_id, label").distinct().order("cause_id, label").df(),
        bands.project("estimate_id, pair_id, band_start, study_id, age_start, is_own").df(),
        terms.order("measure, id, estimate_id, band_start").df(),
    )


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    parts = dbt.ref("error_batches")
    ((last,),) = parts.aggregate("coalesce(max(batch), 0)").fetchall()
    batches = (inputs(dbt, parts.filter(f"batch = {batch}")) for batch in range(last + 1))
    return pa.concat_tables(worker.call_each("statistics.propagation.variances", batches))
