-- One row per direct analysis, subgroup, sex, cause and band of ages, with smokers' risks against never smokers'.
with blank_rates as (
    select rates.dataset, rates.subgroup, rates.sex, rates.age_start, rates.age_end
    from {{ ref('survey_rates') }} as rates
    inner join {{ loaded('datasets') }} using (dataset)
    where {{ has_few_people('rates') }} or rates.deaths < withhold_below
),

risks as (
    select
        risks.*,
        datasets.withhold_below,
        nullif(array_to_string(analyses.adjust_for, ', '), '') as adjusted_for,
        -- A band's deaths less those of its other rows in `survey_death_rates` would give a blank row's.
        exists(
            select 1 from blank_rates
            where
                blank_rates.dataset = risks.dataset and blank_rates.subgroup = risks.subgroup
                and blank_rates.sex = risks.sex and {{ ages_overlap('blank_rates', 'risks') }}
        ) as is_rounded
    from {{ ref('survey_regressions') }} as risks
    inner join {{ ref('analysis_settings') }} as analyses using (dataset, analysis)
    inner join {{ loaded('datasets') }} as datasets using (dataset)
)

select
    dataset, analysis, subgroup, sex, cause,
    {{ mart_ages() }},
    adjusted_for,
    {% for who in ['current', 'former'] %}
        {{ who }}_risk,
        {{ who }}_log_std_error,
        {{ who }}_risk * exp(-1.959964 * {{ who }}_log_std_error) as {{ who }}_lower,
        {{ who }}_risk * exp(1.959964 * {{ who }}_log_std_error) as {{ who }}_upper,
    {% endfor %}
    if(reason is null, {{ shown_deaths('deaths') }}, null) as deaths,
    is_reliable,
    has_lone_psu,
    reason,
    is_rounded,
    if(fewest_deaths < withhold_below, 'rests on fewer than ' || withhold_below || ' deaths', null) as withheld_reason
from risks
