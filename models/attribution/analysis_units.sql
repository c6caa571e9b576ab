with units as (
    select
        unit_id, dataset, analysis, geo, subgroup, sex,
        period_start as year_start,
        period_end as year_end,
        sum(years) as years_covered,
        count(*) as strata
    from {{ ref('analysis_strata') }}
    group by all
),

with_parts as (
    select distinct dataset, analysis, ancestor as geo, subgroup, sex, year_start, true as has_parts
    from units
    inner join {{ ref('place_ancestry') }} using (dataset, geo)
    where depth > 0
)

select
    units.*,
    has_parts is null as is_finest,
    settings.* exclude (dataset, analysis, year_start, year_end, age_start, age_end, subgroups, excluded),
    settings.age_start as youngest,
    settings.age_end as oldest
from units
left join with_parts using (dataset, analysis, geo, subgroup, sex, year_start)
inner join {{ ref('analysis_settings') }} as settings using (dataset, analysis)
