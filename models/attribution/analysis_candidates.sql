with analyses as (
    select * exclude (year_start, year_end), year_start as first_year, year_end as last_year
    from {{ ref('analysis_settings') }}
),

excluded_places as (
    select distinct dataset, analysis, geo, true as is_excluded
    from (select dataset, analysis, unnest(excluded) as place from analyses) as named
    inner join {{ ref('place_ancestry') }} using (dataset)
    where lower(ancestor) = lower(place)
),

selected as (
    select *
    from analyses
    inner join {{ ref('strata') }} using (dataset)
    left join excluded_places using (dataset, analysis, geo)
    where
        has_deaths
        and year_start >= coalesce(first_year, year_start)
        and year_end <= coalesce(last_year, year_end)
        and (len(subgroups) = 0 or lower(subgroup) in (select lower(unnest(subgroups))))
),

countable as (
    select distinct stratum_id, cause_list, cause, true as is_countable from {{ ref('cause_coverage') }}
    union all
    select stratum_id, cause_list, 'other_causes' as cause, true as is_countable from {{ ref('stratum_lists') }}
),

cause_counts as (
    select
        analysis,
        stratum_id,
        count(*) as causes_needed,
        count(is_countable) as causes_found,
        bool_or(cause = 'lung_cancer' and is_countable) as has_lung
    from selected
    inner join {{ ref('stratum_lists') }} using (stratum_id, cause_list)
    inner join {{ ref('analysis_causes') }} using (dataset, analysis, sex)
    left join countable using (stratum_id, cause_list, cause)
    group by all
),

contents as (
    select
        stratum_id,
        count(population) > 0 as has_population,
        count(deaths) filter (where cause = 'other_causes') > 0 as has_total
    from {{ ref('harmonized_deaths') }}
    where cause_list = 'basic'
    group by all
)

select
    dataset, analysis, stratum_id, geo, subgroup, year_start, year_end, sex, first_year, period_years,
    coalesce(is_excluded, false) as is_excluded,
    coalesce(has_total, false) as has_total,
    coalesce(has_population or not uses_lung_rate, false) as has_population,
    coalesce(causes_found = causes_needed, false) as has_all_causes,
    coalesce(
        case
            -- An analysis that nobody asked for runs only where it can count every cause.
            when method = 'peto_lopez' or not is_named then causes_found = causes_needed
            when method = 'pgw' then has_lung and causes_found > 1
            else causes_found > 0
        end,
        false
    ) as has_causes
from selected
left join cause_counts using (analysis, stratum_id)
left join contents using (stratum_id)
