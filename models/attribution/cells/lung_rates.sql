-- One row per study population, age group and scenario, with the lung cancer rate that the indirect methods start
-- from. Beside `observed` stand the `lowest` and `highest` possible rates, where some count is not exact.
with peers as (
    select
        studies.study_id,
        dense_rank() over (
            order by
                dataset, studies.analysis, studies.subgroup, studies.year_start, studies.sex,
                if(places.geo_level = 'country', geo, places.geo_level)
        ) as peer_group
    from {{ ref('study_populations') }} as studies
    inner join {{ ref('place_levels') }} as places using (dataset, geo)
),

peer_rates as (
    select
        peers.peer_group, age_start, counts.age_end,
        {{ ratio(exact_sum('counts.observed_deaths'), exact_sum('counts.observed_population')) }} as rate
    from {{ ref('lung_counts') }} as counts
    inner join peers using (study_id)
    group by peers.peer_group, age_start, counts.age_end
),

counts as (
    select
        counts.* replace (
            {{ first_reason('counts.reason', 'families.reason') }} as reason,
            counts.is_bounded and families.reason is null as is_bounded
        ),
        coalesce(smoothed.lung_deaths, counts.observed_deaths) as lung_deaths,
        -- How many deaths the rate is as precise as. An observed rate goes by those expected at the rate of all
        -- places of its level, since its own count would pass the places that are high by chance.
        coalesce(1 / (smoothed.level_variance + smoothed.cell_variance), counts.observed_population * peer_rates.rate)
            as effective_deaths
    from {{ ref('lung_counts') }} as counts
    inner join peers using (study_id)
    inner join peer_rates using (peer_group, age_start, age_end)
    left join {{ ref('smoothing_families') }} as families using (study_id)
    left join {{ ref('smoothed_lung_rates') }} as smoothed using (study_id, age_start)
),

inexact as (
    select counts.*
    from counts
    where counts.study_id in (
            select holes.study_id from counts as holes
            where holes.reason is not null
        )
),

scenarios as (
    select
        study_id, age_start, age_end, reason, 'observed' as scenario, observed_deaths, effective_deaths, lung_deaths,
        coalesce(observed_population, population) as population
    from counts
    union all by name
    select
        study_id, age_start, age_end, reason, 'lowest' as scenario, population,
        if(is_bounded, deaths_at_least, 0) as lung_deaths
    from inexact
    union all by name
    select
        study_id, age_start, age_end, reason, 'highest' as scenario, population,
        if(is_bounded, deaths_at_most, null) as lung_deaths
    from inexact
)

select *, {{ ratio('100000 * lung_deaths', 'population') }} as lung_rate_per_100k
from scenarios
