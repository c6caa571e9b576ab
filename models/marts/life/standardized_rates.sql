-- One row per population and analysis, with its age-standardized death rate with and without smoking.
select
    {{ mart_key() }}, analysis, method, standard_population,
    {{ mart_ages() }},
    standardized_rate, rate_lower, rate_upper, standardized_rate_without_smoking,
    'chance in the counts' as interval_covers,
    {{ reliable_column('deaths >= 20 and ' ~ has_enough_deaths()) }},
    members_present, members_total,
    {{ flag_columns() }}
from {{ ref('standardized_estimates') }}
inner join {{ ref('gamma_limits') }} using (estimate_id)
