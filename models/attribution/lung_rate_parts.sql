-- One row per study population and age group whose fraction rests on a lung cancer rate, and each age group whose
-- count is part of that rate, with the standard errors per 100,000 that the part adds.
with own_ages as (
    select study_id, rates.age_start, rates.age_start as rate_age, 1 as weight
    from {{ ref('lung_counts') }} as rates
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where studies.reference is null
),

-- A reference population has bands of its own, which pool the rates of several ages.
weights as (
    select * from own_ages
    union all
    select study_id, age_start, rate_age, weight from {{ ref('impact_ratio_weights') }}
),

rates as (
    select
        study_id, age_start as rate_age, rates.observed_deaths, rates.effective_deaths, rates.population,
        rates.lung_rate_per_100k, smoothed.level_variance, smoothed.cell_variance,
        counts.has_near_codes, counts.has_wide_ages,
        counts.is_approximate, counts.is_rounded, counts.withheld_share, counts.guessed_share
    from {{ ref('lung_rates') }} as rates
    inner join {{ ref('lung_counts') }} as counts using (study_id, age_start)
    left join {{ ref('smoothed_lung_rates') }} as smoothed using (study_id, age_start)
    where rates.scenario = 'observed'
)

select
    study_id, weights.age_start, rate_age, rates.effective_deaths,
    rates.has_near_codes, rates.has_wide_ages,
    rates.is_approximate, rates.is_rounded, rates.withheld_share, rates.guessed_share,
    weights.weight * rates.lung_rate_per_100k as rate_per_100k,
    weights.weight * {{ ratio('100000 * sqrt(rates.observed_deaths)', 'rates.population') }} as count_error,
    -- Of a smoothed rate: the error that a place's ages share, and that of this age alone.
    rate_per_100k * sqrt(rates.level_variance) as level_error,
    rate_per_100k * sqrt(rates.cell_variance) as cell_error
from weights
inner join rates using (study_id, rate_age)
