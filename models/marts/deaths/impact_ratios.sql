-- One row per population, analysis and age group, with its smoking impact ratio and the rates behind it.
with used as (
    select distinct study_id, age_start, age_end, exposure_geo as geo
    from {{ ref('attributed_cells') }}
    where not is_rerun
),

ratios as (
    select
        ratios.*, used.age_end,
        ratios.is_averaged or exposures.is_approximate as is_approximate,
        exposures.is_rounded,
        exposures.withheld_share
    from {{ ref('smoking_impact_ratios') }} as ratios
    inner join {{ ref('exposures_by_age') }} as exposures using (study_id, age_start)
    inner join used using (study_id, age_start)
    inner join {{ ref('study_populations') }} using (study_id, geo)
    where ratios.scenario = 'observed'
)

select
    {{ mart_key() }}, analysis, method, reference,
    {{ mart_ages() }},
    impact_ratio, raw_impact_ratio, lung_rate_per_100k,
    never_smoker_rate_per_100k, reference_smoker_rate_per_100k, reference_never_smoker_rate_per_100k,
    has_supplied_ratios as is_supplied,
    {{ flag_columns() }}
from ratios
inner join {{ ref('study_populations') }} using (study_id)
inner join {{ ref('place_levels') }} using (dataset, geo)
