select
    row_number() over (order by dataset, source, code_system, cause)::integer as code_id,
    dataset,
    source,
    code_system,
    cause as code
from {{ ref('death_rows') }}
group by dataset, source, code_system, cause
