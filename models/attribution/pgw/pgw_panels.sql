-- One row per regression, with a reason if its panel of places, periods and ages has holes, which move every slope.
{% set fit = 'dataset, analysis, subgroup, sex, cause' %}

with cells as (
    select * from {{ ref('pgw_fit_cells') }}
),

-- The periods of either sex, and how far apart they lie.
periods as (
    select *, year - lag(year) over (partition by dataset, analysis, subgroup order by year) as step
    from (select distinct dataset, analysis, subgroup, year from cells) as years
),

spans as (
    select
        dataset, analysis, periods.subgroup,
        -- A last period may be short or a year longer, but a long step is a period that is absent.
        max(periods.step) - 0.5 > greatest(median(periods.step), any_value(analyses.period_years))
            as skips_a_period
    from periods
    inner join {{ ref('analysis_settings') }} as analyses using (dataset, analysis)
    group by all
),

studies as (
    select
        dataset, studies.analysis, studies.subgroup,
        count(distinct geo) as places,
        -- A period whose age groups differ from the others' has no cells at all.
        count(distinct studies.year_start) as periods,
        -- Countries begin and end their series when they will, but the parts of one country share theirs.
        bool_and(places.geo_level = 'country') as are_countries,
        bool_or(studies.years_covered < studies.year_end - studies.year_start + 1) as lacks_years
    from {{ ref('study_populations') }} as studies
    inner join {{ ref('place_levels') }} as places using (dataset, geo)
    where studies.is_finest
    group by all
),

panels as (
    select
        {{ fit }},
        count(*) as cells,
        count(distinct age_start) as ages,
        count(distinct row(geo, year)) as place_periods,
        max(place_groups) as place_groups,
        bool_or(is_approximate) as is_approximate,
        bool_or(is_rounded) as is_rounded,
        min(reason) as reason
    from cells
    group by all
)

select
    {{ fit }},
    case
        when
            panels.reason is not null
            or studies.lacks_years
            or spans.skips_a_period
            or panels.cells
            < panels.ages * if(studies.are_countries, panels.place_periods, studies.places * studies.periods)
            then 'incomplete fit'
    end as reason,
    panels.is_approximate,
    panels.is_rounded,
    panels.place_groups
from panels
inner join spans using (dataset, analysis, subgroup)
inner join studies using (dataset, analysis, subgroup)
