-- One row per population, analysis, age band and reason for which deaths within its ages have no estimate.
select
    {{ mart_key() }}, analysis, method,
    {{ mart_ages() }},
    reason, deaths, places,
    is_rounded is true as is_rounded,
    null::varchar as withheld_reason
from {{ ref('estimate_holes') }}
inner join {{ ref('estimates') }} using (estimate_id)
