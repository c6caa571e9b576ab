select * from {{ ref('refresh_log') }}
