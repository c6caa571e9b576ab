with ranges as (
    {{ code_ranges(ref('cause_lists'), 'codes') }}
)

select distinct
    dataset,
    cause_list,
    cause,
    code_system,
    low,
    high
from ranges
