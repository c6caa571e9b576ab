select
    {{ mart_key() }},
    analysis,
    method,
    standard_population,
    {{ mart_ages() }},
    {{ unless_small('basis_deaths', 'standardized_rate, rate_lower, rate_upper, standardized_rate_without_smoking') }},
    {{ coverage_columns() }},
    {{ withheld_reason('basis_deaths') }}
from {{ ref('result_standardized') }}
inner join {{ ref('gamma_limits') }} using (result_id)
inner join {{ ref('results') }} using (result_id)
