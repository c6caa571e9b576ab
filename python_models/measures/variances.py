"""One row per total, loss, years of life lost and gap, with its variance from every measured source of error."""

import os
from typing import Any

import pyarrow as pa

from smokemort.statistics import error_kinds, propagation


def inputs(dbt: Any, parts: Any) -> tuple[Any, ...]:
    """The rows that the estimates and study populations in `parts` need, in an order that is the same in any build."""
    effects = dbt.ref("error_effects").join(parts, "study_id", "semi")
    effects = effects.order("study_id, age_start, cause_id, deaths_change, kind, attributable_change, parameter")
    loadings = dbt.ref("error_loadings")
    loadings = loadings.join(parts, "study_id", "semi").union(loadings.filter("study_id is null"))
    loadings = loadings.order("study_id, age_start, rate_age, parameter_name, part, loading = 0, loading, source")
    bands = dbt.ref("estimate_bands").join(parts, "estimate_id", "semi").order("estimate_id, study_id, age_start")
    weights = dbt.ref("age_weights").join(parts, "study_id", "semi")
    terms = dbt.ref("error_terms").join(parts, "estimate_id", "semi")
    return (
        effects.project(f"* replace ({error_kinds.AS_NUMBER} as kind)").df(),
        loadings.project(f"parameter, source, {error_kinds.AS_NUMBER} as kind, loading, own_loading").df(),
        dbt.ref("cause_totals").project("cause_id, total_id, grouped_by").order("cause_id, total_id").df(),
        bands.project("estimate_id, pair_id, band_start, study_id, age_start, is_own").df(),
        terms.order("result, id, estimate_id, band_start").df(),
        weights.project("* exclude (age_at_death, is_approximate, is_rounded)").df(),
    )


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    # No total, life table or gap spans two periods, so a large dataset is taken a few years at a time.
    batch_size = int(os.environ.get("SMOKEMORT_BATCH") or 40_000)
    batch = f"year_start % ceil(count(*) over (partition by dataset) / {batch_size})::integer as batch"
    parts = session.from_arrow(pa.table(dbt.ref("estimate_parts").project(f"estimate_id, study_id, {batch}")))
    ((last,),) = parts.aggregate("coalesce(max(batch), 0)").fetchall()
    batches = (inputs(dbt, parts.filter(f"batch = {number}")) for number in range(last + 1))
    return pa.concat_tables([propagation.variances(*frames) for frames in batches])
