-- One row per population whose deaths are those of part of its period. Both its lung cancer deaths and its other
-- deaths fall short of the periods on either side by over 7%, beyond chance, in number and as rates. Epidemics and wars
-- do not move lung cancer so. A place is judged alone, and with all others of its level unless it is a country.
with counts as (
    select
        population_id, totals.age_start, totals.age_end, person_years.population,
        lung.deaths as lung_deaths,
        totals.deaths - lung.deaths as other_deaths
    from {{ ref('cause_deaths') }} as lung
    semi join {{ ref('list_causes') }} as listed on lung.cause_id = listed.cause_id and listed.cause_list = 'basic'
    inner join {{ ref('all_cause_deaths') }} as totals using (population_id, age_start)
    left join {{ ref('person_years') }} as person_years using (population_id, age_start, age_end)
    where
        age_start >= 35
        and (
            (lung.reason is null and totals.reason is null)
            -- Holes must not hide a short year. Beside 50 lung cancer deaths, small hidden counts cannot feign one.
            or (lung.deaths >= 50 and lung.reason is distinct from 'absent' and totals.deaths is not null)
        )
),

populations as (
    select
        populations.*,
        if(places.geo_level = 'country', geo, places.geo_level) as peers,
        year_end - year_start + 1 as years
    from {{ ref('populations') }} as populations
    inner join {{ ref('place_levels') }} as places using (dataset, geo)
),

neighbours as (
    select
        own.*,
        other.population_id as neighbour_id,
        other.year_start > own.year_start as is_later,
        own.years / other.years as as_long
    from populations as own
    inner join populations as other using (dataset, geo, subgroup, sex)
    where other.year_start = own.year_end + 1 or other.year_end = own.year_start - 1
),

compared as (
    select
        dataset, subgroup, year_start, peers, geo, is_later,
    {% for deaths in ['lung_deaths', 'other_deaths'] %}
        {{ exact_sum('own.' ~ deaths) }} as {{ deaths }},
        least(
            {{ exact_sum('other.' ~ deaths ~ ' * as_long') }},
            {{ sum_if_all_known('other.' ~ deaths ~ ' * ' ~ ratio('own.population', 'other.population')) }}
        ) as expected_{{ deaths }}{{ ',' if not loop.last }}
    {% endfor %}
    from counts as own
    inner join neighbours using (population_id)
    inner join counts as other
        on neighbour_id = other.population_id and own.age_start = other.age_start and own.age_end = other.age_end
    group by dataset, subgroup, year_start, peers, is_later, rollup (geo)
),

short as (
    select dataset, subgroup, year_start, peers, geo
    from compared
    group by all
    having
        bool_and(lung_deaths < 0.93 * expected_lung_deaths - 3 * sqrt(lung_deaths + expected_lung_deaths))
        and bool_and(other_deaths < 0.93 * expected_other_deaths - 3 * sqrt(other_deaths + expected_other_deaths))
)

select populations.population_id
from populations
inner join short using (dataset, subgroup, year_start, peers)
where short.geo is null or short.geo = populations.geo
union
-- The dates of death records show it outright.
select population_id
from {{ ref('tabulations') }}
inner join populations using (population_id)
inner join {{ ref('loaded_files') }} as files using (file_id)
where list_has_any(files.part_years, generate_series(populations.year_start, populations.year_end))
