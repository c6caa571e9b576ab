-- One row per population and analysis, over all causes.
select {{ mart_key() }}, analysis, method, {{ loss_columns() }}
from {{ ref('estimate_losses') }}
where grouped_by = 'all causes'
