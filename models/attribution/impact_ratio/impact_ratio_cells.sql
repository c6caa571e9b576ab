-- One row per study population, age group and scenario, with the four lung cancer rates of its impact ratio.
with studies as (
    select study_id, dataset, sex, never_smokers as set_name from {{ ref('study_populations') }}
),

rates as (
    select
        rates.* exclude (age_start),
        age_start as rate_age,
        studies.set_name is not null as has_own_never_smokers,
        own.never_smoker_rate_per_100k,
        own.is_averaged
    from {{ ref('lung_rates') }} as rates
    inner join studies using (study_id)
    left join {{ never_smoker_rates_by_age() }} as own using (dataset, set_name, sex, age_start, age_end)
)

select
    study_id,
    weights.age_start,
    rates.scenario,
    {{ sum_if_all_known('if(weights.weight = 0, 0, weights.weight * rates.lung_rate_per_100k)') }}
        as lung_rate_per_100k,
    if(
        rates.has_own_never_smokers,
        {{ exact_sum('weights.weight * rates.never_smoker_rate_per_100k') }},
        weights.reference_never_smoker_rate_per_100k
    ) as never_smoker_rate_per_100k,
    weights.reference_smoker_rate_per_100k,
    weights.reference_never_smoker_rate_per_100k,
    bool_or(weights.is_averaged or rates.is_averaged) is true as is_averaged,
    min(rates.reason) as reason
from {{ ref('impact_ratio_weights') }} as weights
inner join rates using (study_id, rate_age)
group by
    study_id, weights.age_start, rates.scenario, rates.has_own_never_smokers,
    weights.reference_smoker_rate_per_100k, weights.reference_never_smoker_rate_per_100k
having not rates.has_own_never_smokers or count(rates.never_smoker_rate_per_100k) = count(*)
