-- One row per forecast and age group of its fraction, with all that PGW's formula needs. Rates are per 1,000. A
-- forecast that lacks something at one age has no rows.
{% set per_1000_at_horizon = '1000 * exp(-0.015 * (targets.year - %s))' %}

with yearly_people as (
    select estimate_id, series_id, age_start, mid_year as x, population / years as y
    from {{ ref('forecast_cells') }}
    where population > 0
),

at_origin as (
    select estimate_id as origin_id, series_id, age_start, y as population, x - 5 as five_years_before
    from yearly_people
    where estimate_id in (select targets.origin_id from {{ ref('forecast_targets') }} as targets)
),

with_earlier as (
    {{ interpolated('at_origin', 'five_years_before', 'yearly_people', 'series_id, age_start', 'earlier_population') }}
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
),

-- Each cohort changes over five years as the one before it did, and the youngest group stays as it is.
projected as (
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
),

targets as (
    select * from {{ ref('forecast_targets') }}
),

cells as (
    select * from {{ ref('forecast_cells') }}
    where is_in_fraction
),

-- Other causes keep their rate of the last three years, falling by 1.5% a year from the middle one.
other_causes as (
    select
        targets.forecast_id, cells.age_start,
        {{ per_1000_at_horizon % 'avg(cells.mid_year)' }} / {{ exact_sum('cells.population') }}
        * {{ exact_sum('cells.other_deaths') }} as other_rate
    from targets
    inner join cells using (series_id)
    where
        cells.mid_year <= targets.mid_year
        and cells.mid_year > targets.mid_year - 3
        and cells.population > 0
        and cells.other_deaths + cells.unattributed_deaths is not null
    group by targets.forecast_id, targets.year, cells.age_start
),

-- What is `not_attributed` has no part in that. It stays among all deaths at its lowest rate of the last 20 years, so
-- an epidemic is left out, and a cause that is always there is not.
unattributed_causes as (
    select
        targets.forecast_id, cells.age_start,
        min({{ per_1000_at_horizon % 'cells.mid_year' }} * coalesce(cells.unattributed_deaths, 0) / cells.population)
            as unattributed_rate
    from targets
    inner join cells using (series_id)
    where {{ is_in_window('cells', 'targets') }} and cells.population > 0 and cells.other_deaths is not null
    group by targets.forecast_id, cells.age_start
),

-- Files that disagree give no population.
given_by_place as (
    select
        forecast_id, is_own, places, geo, age_start, max(highest) as population, bool_or(is_doubtful) as is_doubtful
    from {{ ref('given_populations') }}
    where is_plausible
    group by all
    having not {{ exceeds('max(highest)', 'min(lowest)') }}
),

-- The place's own population, or else the sum of all the places that it adds up.
given as (
    select
        forecast_id, age_start, {{ exact_sum('population') }} as population,
        sum(given_by_place.population * is_doubtful::integer) > sum(given_by_place.population) / 2 as is_doubtful
    from given_by_place
    group by forecast_id, age_start, is_own, places
    having count(*) = places
    qualify row_number() over (partition by forecast_id, age_start order by is_own desc) = 1
),

-- A refit has seen the years after a check's origin, so its checks are scored with the published coefficients.
published as (
    select dataset, analyses.analysis, sets.sex, sets.age_start, sets.coefficient, sets.set_name
    from {{ ref('analysis_settings') }} as analyses
    inner join {{ reference_sets('coefficients') }} as sets using (dataset)
    where analyses.model is not null and sets.set_name = 'fenelon_preston_2012' and sets.cause = 'other_causes'
),

ages as (
    select
        targets.*, origin.age_start, origin.age_end, origin.coefficient, origin.never_smoker_rate_per_1000,
        origin.is_shrunk,
        1000 * origin.lung_deaths / origin.population as unchanged_lung_rate
    from targets
    inner join cells as origin on targets.origin_id = origin.estimate_id
)

select
    forecast_id, ages.checked_id, age_start, ages.age_end, ages.never_smoker_rate_per_1000, ages.unchanged_lung_rate,
    ages.is_shrunk,
    if(ages.checked_id is null, null, published.set_name) as scored_with,
    if(scored_with is null, ages.coefficient, published.coefficient) as slope,
    count(given.population) over same_forecast = count(*) over same_forecast as is_population_given,
    if(is_population_given, given.population, projected.population) as people,
    is_population_given and given.is_doubtful as is_population_doubtful,
    1000 * exp(fits.log_rate) as lung_rate,
    fits.covariances,
    other_causes.other_rate,
    unattributed_causes.unattributed_rate
from ages
left join published using (dataset, analysis, sex, age_start)
left join {{ ref('forecast_regressions') }} as fits using (forecast_id, age_start)
left join other_causes using (forecast_id, age_start)
left join unattributed_causes using (forecast_id, age_start)
left join given using (forecast_id, age_start)
left join projected using (forecast_id, age_start)
window same_forecast as (partition by forecast_id)
qualify
    5 * count(slope + ages.never_smoker_rate_per_1000 + other_causes.other_rate + projected.population)
        over same_forecast
    = max(ages.age_end) over same_forecast - min(age_start) over same_forecast + 1
