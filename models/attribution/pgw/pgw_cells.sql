-- One row per PGW study population, age group and scenario, with its lung cancer rate and never smokers', per 1,000.
with studies as (
    select study_id, dataset, sex, never_smokers as set_name from {{ ref('study_populations') }}
    where method = 'pgw'
)

select
    study_id,
    age_start,
    age_end,
    rates.scenario,
    rates.population,
    rates.lung_rate_per_100k / 100 as lung_rate_per_1000,
    never_smokers.never_smoker_rate_per_100k / 100 as never_smoker_rate_per_1000,
    never_smokers.is_averaged,
    rates.reason
from {{ ref('lung_rates') }} as rates
inner join studies using (study_id)
inner join {{ never_smoker_rates_by_age() }} as never_smokers using (dataset, set_name, sex, age_start, age_end)
