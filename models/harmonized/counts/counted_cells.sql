-- One row per population, band, cause list and cause: its deaths with their status, and the person-years at risk.
-- The cause `all_causes` stands under no list. Deaths of unknown age are spread over the bands.
with listed as not materialized (
    select
        deaths.population_id, deaths.age_start, causes.cause_list, causes.cause, deaths.is_approximate,
        {{ count_columns('deaths') }}
    from {{ ref('cause_deaths') }} as deaths
    inner join {{ ref('list_causes') }} as causes using (cause_id)
    union all
    select population_id, age_start, cause_list, 'other_causes' as cause, is_approximate, {{ count_columns('others') }}
    from {{ ref('other_deaths') }} as others
),

bands as (
    select
        totals.*,
        -- Deaths at some ages of a band over the population of all of it would be no rate.
        if(totals.is_cut, null, person_years.population) as population,
        {{ reason_if('contradictions.population_id is not null', 'contradictory') }} as contradiction,
        {{ reason_if('short_years.population_id is not null', 'part of a year') }} as lacking
    from {{ ref('all_cause_deaths') }} as totals
    left join {{ ref('person_years') }} as person_years using (population_id, age_start, age_end)
    left join {{ ref('contradictions') }} as contradictions using (population_id, age_start)
    left join {{ ref('short_years') }} as short_years using (population_id)
    where age_start != {{ unknown_age() }}
),

unknown_ages as (
    select population_id, cause_list, cause, coalesce(deaths, 0) as deaths, deaths_at_most, reason
    from listed
    where age_start = {{ unknown_age() }} and (deaths > 0 or reason = 'suppressed')
),

weighted as (
    select
        population_id, age_start, cause_list, cause,
        unknown_ages.deaths as unknown_deaths,
        unknown_ages.deaths_at_most as unknown_at_most,
        -- The shares are exact only if the count of unknown age is, and the counts at all ages.
        unknown_ages.reason is null and count(listed.reason) over same_cause = 0 as is_exact,
        -- In proportion to the cause's deaths of known age; failing those, to all deaths or to people.
        case
            when listed.deaths is null then 0
            when max(listed.deaths) over same_cause > 0 then listed.deaths
            when max(bands.deaths) over same_cause > 0 then bands.deaths
            when max(bands.population) over same_cause > 0 then bands.population
            else 1
        end as weight
    from listed
    inner join unknown_ages using (population_id, cause_list, cause)
    inner join bands using (population_id, age_start)
    window same_cause as (partition by population_id, cause_list, cause)
),

weight_totals as (
    select population_id, cause_list, cause, {{ exact_sum('weight') }} as weight
    from weighted
    group by population_id, cause_list, cause
),

spread_by_cause as (
    select
        population_id, weighted.age_start, cause_list, cause,
        coalesce({{ ratio('weighted.unknown_deaths * weighted.weight', 'weight_totals.weight') }}, 0) as deaths,
        if(weighted.is_exact, deaths, 0) as deaths_at_least,
        if(weighted.is_exact, deaths, weighted.unknown_at_most) as deaths_at_most,
        {{ reason_if('not weighted.is_exact', 'unknown age') }} as reason
    from weighted
    inner join weight_totals using (population_id, cause_list, cause)
),

spread as (
    select * from spread_by_cause
    union all by name
    select population_id, age_start, '' as cause_list, 'all_causes' as cause, {{ sum_of_counts('spread_by_cause') }}
    from spread_by_cause
    where cause_list = 'basic'
    group by population_id, age_start
),

counts as (
    select * from listed
    union all
    select
        population_id, age_start, '' as cause_list, 'all_causes' as cause, false as is_approximate,
        {{ count_columns('bands') }}
    from bands
)

select
    population_id,
    cause_list,
    cause,
    age_start,
    bands.age_end,
    bands.population,
    coalesce(spread.deaths, 0) as unknown_age_deaths,
    counts.deaths + unknown_age_deaths as deaths,
    counts.deaths_at_least + coalesce(spread.deaths_at_least, 0) as deaths_at_least,
    case when bands.lacking is null then if(spread.cause is null, 0, spread.deaths_at_most) end as most_added,
    counts.deaths_at_most + most_added as at_most_ignoring_total,
    least(counts.deaths_at_most, if(counts.reason is null, null, bands.deaths_at_most)) + most_added as deaths_at_most,
    {{ first_reason('counts.reason', 'spread.reason', 'bands.contradiction', 'bands.lacking') }} as reason,
    counts.is_approximate,
    bands.is_sum_of_causes
from counts
inner join bands using (population_id, age_start)
left join spread using (population_id, age_start, cause_list, cause)
