with listed as (
    select * from {{ ref('listed_deaths') }}
),

cells as (
    select
        stratum_id,
        age_start,
        age_end,
        deaths as all_deaths,
        -- Deaths at some ages of a band over the population of all of it would be no rate.
        if(spans_band, population, null) as population
    from {{ ref('cell_totals') }}
    left join {{ ref('harmonized_population') }} using (stratum_id, age_start, age_end)
    where age_start != {{ unknown_age() }}
),

unknown_ages as (
    select stratum_id, cause_list, cause, deaths as unknown_deaths
    from listed
    where age_start = {{ unknown_age() }} and deaths > 0
),

weighted as (
    select
        stratum_id, age_start, cause_list, cause, unknown_deaths,
        -- In proportion to the cause's deaths of known age; failing those, to all deaths or to people.
        case
            when max(deaths) over by_cause > 0 then deaths
            when max(all_deaths) over by_cause > 0 then all_deaths
            when max(population) over by_cause > 0 then population
            else 1
        end as weight
    from unknown_ages
    inner join listed using (stratum_id, cause_list, cause)
    inner join cells using (stratum_id, age_start)
    where deaths is not null
    window by_cause as (partition by stratum_id, cause_list, cause)
),

weight_totals as (
    select stratum_id, cause_list, cause, {{ exact_sum('weight') }} as total_weight from weighted
    group by all
),

spread as (
    select stratum_id, age_start, cause_list, cause, unknown_deaths * weight / total_weight as unknown_age_deaths
    from weighted
    inner join weight_totals using (stratum_id, cause_list, cause)
)

select
    stratum_id,
    cause_list,
    cause,
    age_start,
    age_end,
    deaths + coalesce(unknown_age_deaths, 0) as deaths,
    coalesce(unknown_age_deaths, 0) as unknown_age_deaths,
    population,
    is_complete
from listed
inner join cells using (stratum_id, age_start)
left join spread using (stratum_id, age_start, cause_list, cause)
