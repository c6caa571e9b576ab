select
    {{ mart_key() }},
    analysis,
    method,
    cause,
    {{ mart_ages() }},
    {{ attribution_measures() }},
    {{ coverage_columns() }},
    {{ withheld_reason('basis_deaths') }}
from {{ ref('results_by_age') }}
inner join {{ ref('results') }} using (result_id)
