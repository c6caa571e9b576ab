-- One row per population and analysis, over all causes.
select {{ mart_key() }}, analysis, method, {{ loss_columns() }}
from {{ ref('estimate_losses') }}
left join {{ ref('estimate_remarks') }} using (result, id)
where grouped_by = 'all causes'
