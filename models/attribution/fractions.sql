-- One row per study population, age group, cause and scenario that a method has a fraction for. A method leaves out
-- the columns that it has no use for.
with methods as (
    {% for method in methods() %}
        select * from {{ ref(method ~ '_fractions') }}
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
)

select
    study_id, age_start, cause, never_smoker_rate_per_100k, is_averaged, is_bounded, rests_on_few_deaths, reason,
    coalesce(scenario, 'observed') as scenario,
    fraction as unfloored_fraction,
    if(exposure is null, null, {{ floored('fraction', 'exposure <= 0 and former_share is null') }}) as fraction
from methods
