-- One row per forecast and age group, with the people that it would have if each cohort changed over five years as the
-- one before it did, and the youngest group stayed as it is.
with people as (
    select estimate_id, series_id, age_start, mid_year as x, population / years as y
    from {{ ref('forecast_cells') }}
    where population > 0
),

at_origin as (
    select estimate_id as origin_id, series_id, age_start, y as population, x - 5 as five_years_before
    from people
    where estimate_id in (select targets.origin_id from {{ ref('forecast_targets') }} as targets)
),

with_earlier as (
    {{ interpolated('at_origin', 'five_years_before', 'people', 'series_id, age_start', 'earlier_population') }}
),

changes as (
    select
        origin_id, age_start, population,
        -- A missing age group starts a new run of ages, with a youngest group of its own.
        age_start - 5 * row_number() over by_age as run,
        ln(population / lag(earlier_population) over by_age) as log_change
    from with_earlier
    where earlier_population is not null
    window by_age as (partition by origin_id order by age_start)
),

cohorts as (
    select
        *,
        min(age_start) over (partition by origin_id, run) as youngest,
        sum(coalesce(log_change, 0)) over (partition by origin_id order by age_start) as log_change_so_far
    from changes
)

select
    targets.forecast_id,
    later.age_start,
    today.population * exp(later.log_change_so_far - today.log_change_so_far) as population
from {{ ref('forecast_targets') }} as targets
inner join cohorts as later using (origin_id)
inner join cohorts as today
    on
        later.origin_id = today.origin_id
        and today.age_start = greatest(later.age_start - targets.horizon_years, later.youngest)
