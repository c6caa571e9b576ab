-- One row per row of `study_years`, and per copy of one that a rerun for the mart `sensitivity` works on:
-- those of the latest period in each country, or in whatever else holds the place.
with years as (
    select * from {{ ref('study_years') }}
),

widest as (
    select dataset, geo, arg_max(ancestor, (depth, ancestor)) as widest_place
    from {{ ref('place_ancestry') }}
    where is_summed
    group by all
),

survey_years as (
    select distinct dataset, year_start, year_end from {{ smoking_surveys() }}
),

latest as (
    select years.*
    from years
    inner join widest using (dataset, geo)
    inner join {{ ref('analysis_settings') }} as analyses using (dataset, analysis)
    where
        analyses.sensitivity
        and (
            not analyses.uses_prevalence
            or exists (
                select 1 from survey_years as surveys
                where
                    surveys.dataset = years.dataset
                    and (years.period_start + years.period_end) / 2 - analyses.lag_years
                    between surveys.year_start - 2 and surveys.year_end + 2
            )
        )
    qualify
        years.period_end = max(if(years.obstacle is null, years.period_end, null))
            over (partition by dataset, analysis, years.subgroup, widest.widest_place)
),

copies as (
    select latest.* replace (runs.analysis as analysis), latest.study_id as original_id
    from latest
    inner join {{ ref('analysis_runs') }} as runs on latest.dataset = runs.dataset and latest.analysis = runs.rerun_of
    left join {{ ref('population_lists') }} as lists using (population_id, cause_list)
    where lists.cause_list is not null or latest.obstacle is not null
    qualify count(lists.cause_list) over (partition by runs.dataset, runs.analysis) > 0
)

select years.*, years.study_id in (select latest.study_id from latest) as is_latest, false as is_rerun from years
union all by name
select
    * replace (
        (select max(years.study_id) from years) + dense_rank() over (order by dataset, analysis, original_id)::integer
            as study_id
    ),
    false as is_latest,
    true as is_rerun
from copies
