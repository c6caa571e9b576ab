with summed as (
    select
        result_id,
        cause,
        min(age_start) as age_start,
        max(age_end) as age_end,
        {{ attribution_sums() }},
        {{ exact_sum('lung_basis') }} as lung_basis,
        bool_and(is_complete) and sum({{ age_width('by_age') }}) = oldest - youngest + 1 as is_complete
    from {{ ref('results_by_age') }} as by_age
    inner join {{ ref('results') }} using (result_id)
    group by result_id, cause, youngest, oldest
)

select summed.*, {{ fraction_and_basis() }}, {{ interval_columns() }}
from summed
left join {{ ref('result_intervals') }} using (result_id, cause)
