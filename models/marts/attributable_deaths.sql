select
    {{ mart_key() }},
    analysis,
    method,
    {{ mart_ages() }},
    {{ attribution_measures() }},
    {{ interval_measures() }},
    {{ coverage_columns() }},
    {{ withheld_reason('basis_deaths') }}
from {{ ref('result_totals') }}
inner join {{ ref('results') }} using (result_id)
