-- One row per subgroup, sex, smoking status, cause and five-year age of the people followed, with their death rate.
with rates as (
    select
        rates.*,
        datasets.withhold_below,
        -- The causes add up to all causes, so one that is withheld rounds the others.
        bool_or(rates.deaths < datasets.withhold_below)
            over (partition by dataset, rates.subgroup, rates.sex, rates.smoking, rates.age_start) as is_rounded
    from {{ ref('survey_rates') }} as rates
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    -- Even a blank row would tell whether the one person of some age smokes.
    where not {{ has_few_people('rates') }}
),

shown as (
    select
        *,
        {{ shown_deaths('deaths') }} as shown_deaths,
        -- It moves with the rounded count, which it would otherwise give away.
        rate_per_100k * (shown_deaths / greatest(deaths, 1)) as shown_rate,
        {{ ratio('std_error_per_100k', 'rate_per_100k') }} as log_error,
        exp(1.959964 * if(is_rounded and log_error > 0, printf('%.0e', log_error)::double, log_error)) as margin
    from rates
)

select
    dataset, subgroup, sex, smoking, cause,
    {{ mart_ages() }},
    shown_deaths as deaths,
    person_years,
    shown_rate as rate_per_100k,
    -- Without deaths, the limits are the Poisson's.
    if(shown_rate = 0, 0, shown_rate / margin) as rate_lower,
    if(shown_rate = 0, 100000 * -ln(0.025) / shown.person_years, shown_rate * margin) as rate_upper,
    coalesce(shown_deaths >= 20 and margin is not null, false) as is_reliable,
    has_lone_psu,
    is_rounded is true as is_rounded,
    if(shown_deaths is null, 'rests on fewer than ' || withhold_below || ' deaths', null) as withheld_reason
from shown
