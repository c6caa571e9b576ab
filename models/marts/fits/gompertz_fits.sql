-- One row per population: the quadratic Gompertz curve of lung cancer death rates.
select
    {{ mart_key() }},
    {{ mart_ages() }},
    age_groups, intercept, age_slope, age_squared, r_squared,
    modal_age, modal_age_lower, modal_age_upper, is_modal_age_outside,
    modal_age_trend, modal_age_change_per_year, modal_age_trend_periods,
    members_present, members_total,
    {{ flag_columns() }}
from {{ ref('gompertz_curves') }}
where cause = 'lung_cancer'
