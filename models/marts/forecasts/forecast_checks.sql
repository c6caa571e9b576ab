-- One row per place, subgroup, sex, analysis and horizon: the latest period as it was forecast that many years before.
select
    {{ mart_key('periods') }}, periods.analysis, checks.origin_year, checks.horizon_years,
    {{ mart_ages('checks.youngest', 'checks.oldest') }},
    checks.forecast_fraction, checks.lower_fraction as fraction_lower, checks.upper_fraction as fraction_upper,
    checks.observed_fraction, checks.unchanged_fraction,
    checks.observed_fraction between checks.lower_fraction and checks.upper_fraction as is_within_interval,
    checks.scored_with, periods.members_present, periods.members_total,
    {{ flag_columns() }}
from {{ ref('forecast_fractions') }} as checks
inner join {{ ref('forecast_periods') }} as periods on checks.checked_id = periods.estimate_id
where checks.observed_fraction is not null
