with summed as (
    select
        result_id,
        {{ summed_over_causes() }}
    from {{ ref('results_by_cause') }}
    group by result_id
)

select summed.*, {{ fraction_and_basis() }}, {{ interval_columns() }}
from summed
left join {{ ref('result_intervals') }} using (result_id, cause)
