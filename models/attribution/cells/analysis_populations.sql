-- One row per analysis and population within its settings, with the obstacle if the analysis cannot use it.
with analyses as (
    select * from {{ ref('analysis_settings') }}
),

excluded_places as (
    select distinct dataset, named.analysis, ancestry.geo
    from (select dataset, analysis, unnest(excluded) as place from analyses) as named
    inner join {{ ref('place_ancestry') }} as ancestry using (dataset)
    where lower(ancestry.ancestor) = lower(named.place)
),

selected as (
    select
        populations.* exclude (has_deaths),
        analyses.analysis, analyses.cause_list, analyses.is_named,
        analyses.uses_lung_rate, analyses.uses_coefficients, analyses.needs_every_cause
    from analyses
    inner join {{ ref('pooled_populations') }} as populations using (dataset)
    where
        populations.has_deaths
        and populations.year_start >= coalesce(analyses.year_start, populations.year_start)
        and populations.year_end <= coalesce(analyses.year_end, populations.year_end)
        and (
            len(analyses.subgroups) = 0
            or list_contains(list_transform(analyses.subgroups, lambda name: lower(name)), lower(populations.subgroup))
        )
),

countable as (
    select distinct countable.population_id, list_causes.cause_list, list_causes.cause
    from {{ ref('countable_causes') }} as countable
    inner join {{ ref('list_causes') }} as list_causes using (cause_id)
    union all
    select population_id, cause_list, 'other_causes' as cause from {{ ref('population_lists') }}
),

causes as (
    select
        analysis,
        population_id,
        count(countable.cause) = count(*) as has_every_cause,
        case
            -- An analysis that nobody asked for runs only where it can count every cause.
            when selected.needs_every_cause or not selected.is_named then has_every_cause
            when selected.uses_coefficients
                then bool_or(countable.cause = 'lung_cancer') and count(countable.cause) > 1
            else count(countable.cause) > 0
        end as has_enough_causes
    from selected
    semi join {{ ref('population_lists') }} using (population_id, cause_list)
    inner join {{ ref('analysis_causes') }} using (dataset, analysis, sex)
    left join countable using (population_id, cause_list, cause)
    group by analysis, population_id, selected.needs_every_cause, selected.uses_coefficients, selected.is_named
),

contents as (
    select distinct population_id, has_total, has_population from {{ ref('population_lists') }}
)

select
    population_id,
    analysis,
    {{ population_key('selected') }},
    selected.years_covered,
    case
        when excluded_places.geo is not null then 'excluded'
        when contents.has_total is not true then 'no total'
        when causes.has_enough_causes is not true then 'no causes'
        when selected.uses_lung_rate and not contents.has_population then 'no population'
    end as obstacle,
    causes.has_every_cause
from selected
left join excluded_places using (dataset, analysis, geo)
left join causes using (analysis, population_id)
left join contents using (population_id)
