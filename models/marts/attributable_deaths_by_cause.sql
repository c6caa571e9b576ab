select
    {{ mart_key() }},
    analysis,
    method,
    cause,
    evidence,
    {{ mart_ages() }},
    {{ attribution_measures() }},
    {{ interval_measures() }},
    {{ coverage_columns() }},
    {{ withheld_reason('basis_deaths') }}
from {{ ref('results_by_cause') }}
inner join {{ ref('results') }} using (result_id)
left join {{ ref('list_causes') }} using (dataset, cause_list, cause)
