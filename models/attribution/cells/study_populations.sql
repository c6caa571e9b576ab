-- One row per study population: a place with rows of its own, a subgroup, a period and a sex within an analysis.
-- A copy that is rerun for the mart `sensitivity` gets no roll-up or interval.
with studied as (
    select
        study_id, original_id, is_latest, is_rerun, dataset, analysis, geo, subgroup, sex,
        period_start as year_start,
        period_end as year_end,
        sum(years) as years_covered,
        count(*) as populations_pooled,
        bool_or(obstacle is null) as is_usable
    from {{ ref('study_reruns') }}
    group by all
),

with_parts as (
    select distinct
        dataset, studied.analysis, ancestry.ancestor as geo, studied.subgroup, studied.sex, studied.year_start
    from studied
    inner join {{ ref('place_ancestry') }} as ancestry using (dataset, geo)
    where ancestry.depth > 0 and studied.is_usable
),

second_divisions as (
    select distinct * exclude (held_by)
    from {{ passed_over('studied', 'analysis, subgroup, sex, year_start', is_usable='is_usable') }}
)

select
    studied.*,
    -- The finest places hold everyone once, so a regression or a smoothing works on them.
    with_parts.geo is null and second_divisions.geo is null as is_finest,
    settings.* exclude (dataset, analysis, year_start, year_end, age_start, age_end, subgroups, excluded),
    settings.age_start as youngest,
    settings.age_end as oldest
from studied
left join with_parts using (dataset, analysis, geo, subgroup, sex, year_start)
left join second_divisions using (dataset, analysis, geo, subgroup, sex, year_start)
inner join {{ ref('analysis_runs') }} as settings using (dataset, analysis)
