with summed as (
    select
        result_id,
        cause,
        {{ summed_over_ages('by_age', 'youngest', 'oldest') }}
    from {{ ref('results_by_age') }} as by_age
    inner join {{ ref('results') }} using (result_id)
    group by result_id, cause, youngest, oldest
)

select summed.*, {{ fraction_and_basis() }}, {{ interval_columns() }}
from summed
left join {{ ref('result_intervals') }} using (result_id, cause)
