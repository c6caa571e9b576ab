-- One row per forecast and age group of its fraction, with all that PGW's formula needs. Rates are per 1,000. A
-- forecast that lacks something at one age has no rows.
with targets as (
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
        1000 * exp(-0.015 * (targets.year - avg(cells.mid_year))) / {{ exact_sum('cells.population') }} as per_death,
        {{ exact_sum('cells.other_deaths') }} * per_death as other_rate,
        {{ exact_sum('cells.unattributed_deaths') }} * per_death as unattributed_rate
    from targets
    inner join cells using (series_id)
    where
        cells.mid_year <= targets.mid_year
        and cells.mid_year > targets.mid_year - 3
        and cells.population > 0
        and cells.other_deaths + cells.unattributed_deaths is not null
    group by targets.forecast_id, targets.year, cells.age_start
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
    1000 * exp(fits.log_rate) as lung_rate,
    fits.covariances,
    other_causes.other_rate,
    other_causes.unattributed_rate
from ages
left join published using (dataset, analysis, sex, age_start)
left join {{ ref('forecast_regressions') }} as fits using (forecast_id, age_start)
left join other_causes using (forecast_id, age_start)
left join {{ ref('given_populations') }} as given using (forecast_id, age_start)
left join {{ ref('projected_populations') }} as projected using (forecast_id, age_start)
window same_forecast as (partition by forecast_id)
qualify
    5 * count(slope + ages.never_smoker_rate_per_1000 + other_causes.other_rate + projected.population)
        over same_forecast
    = max(ages.age_end) over same_forecast - min(age_start) over same_forecast + 1
