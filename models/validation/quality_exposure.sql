-- One row per study population that uses the lung cancer rate, with its lung cancer deaths over those that never
-- smokers' rates would give. The ratio is null where so few deaths could fall short by chance.
with never_smokers as (
    select study_id, age_start, never_smoker_rate_per_1000 * 100 as rate_per_100k from {{ ref('pgw_cells') }}
    where scenario = 'observed'
    union all
    select study_id, age_start, never_smoker_rate_per_100k as rate_per_100k from {{ ref('impact_ratio_cells') }}
    where scenario = 'observed'
),

sums as (
    select
        study_id,
        {{ exact_sum('rates.observed_deaths') }} as observed,
        {{ exact_sum('rates.population * never_smokers.rate_per_100k / 100000') }} as expected
    from {{ ref('lung_rates') }} as rates
    inner join never_smokers using (study_id, age_start)
    where rates.scenario = 'observed' and rates.reason is null
    group by study_id
)

select
    studies.dataset,
    {{ population_label() }} || ', analysis ' || studies.analysis as subject,
    if(
        sums.observed >= sums.expected or sums.observed < sums.expected - 2.5 * sqrt(sums.expected),
        {{ ratio('sums.observed', 'sums.expected') }},
        null
    ) as share_of_never_smokers_rate
from sums
inner join {{ ref('study_populations') }} as studies using (study_id)
where not studies.is_rerun
