select
    stratum_id,
    source,
    age_start,
    cause_list,
    cause,
    is_within,
    {{ exact_sum('deaths') }} as deaths,
    bool_and(is_complete) as rows_are_complete,
    -- Where rows are hidden, a cause is complete only if the rows shown account for all its codes.
    sum(share_of_cause) > 0.999999 as has_every_code
from {{ ref('source_deaths') }}
inner join {{ ref('cause_map') }} using (code_id)
inner join {{ ref('source_causes') }} using (code_id)
group by all
