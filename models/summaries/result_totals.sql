with summed as (
    select
        result_id,
        'all_causes' as cause,
        min(age_start) as age_start,
        max(age_end) as age_end,
        {{ attribution_sums() }},
        max(lung_basis) as lung_basis,
        bool_and(is_complete) as is_complete
    from {{ ref('results_by_cause') }}
    group by result_id
)

select summed.*, {{ fraction_and_basis() }}, {{ interval_columns() }}
from summed
left join {{ ref('result_intervals') }} using (result_id, cause)
