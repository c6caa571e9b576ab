with coded as (
    select * from {{ ref('source_causes') }}
    where code_system != 'name'
)

{{ code_ranges('coded', 'code') }}
