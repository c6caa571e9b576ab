-- One row per analysis, sex and age band of its reference population, after any adjustment of the oldest smokers.
with rates as (
    select
        dataset, analyses.analysis, analyses.adjust_old_ages,
        rates.sex, rates.age_start, rates.age_end, rates.smoker_rate_per_100k, rates.never_smoker_rate_per_100k,
        -- An open group is placed as if it were five years wide.
        (rates.age_start + if(rates.age_end = {{ open_age() }}, rates.age_start + 4, rates.age_end) + 1) / 2 as age
    from {{ ref('analysis_runs') }} as analyses
    inner join {{ reference_sets('reference_rates') }} as rates using (dataset)
    where rates.set_name = analyses.reference and not analyses.has_supplied_ratios
),

trends as (
    select
        dataset, analysis, sex,
        regr_intercept(ln(smoker_rate_per_100k), age order by age) as intercept,
        regr_slope(ln(smoker_rate_per_100k), age order by age) as slope
    from rates
    where age_end < 75
    group by all
    having count(*) > 1
)

select
    dataset, analysis, sex, rates.age_start, rates.age_end, rates.never_smoker_rate_per_100k,
    if(
        rates.adjust_old_ages and rates.age_start >= 75,
        exp(trends.intercept + trends.slope * rates.age),
        rates.smoker_rate_per_100k
    ) as smoker_rate_per_100k,
    -- A reference that stops at 79 or later lends its last ratio to the ages above it.
    if(
        rates.age_end >= 79 and rates.age_end = max(rates.age_end) over (partition by dataset, analysis, sex),
        {{ open_age() }},
        rates.age_end
    ) as serves_to
from rates
left join trends using (dataset, analysis, sex)
