-- One row per population, analysis and cause.
select {{ mart_key() }}, analysis, method, {{ published_cause('total') }} as cause, {{ loss_columns() }}
from {{ ref('estimate_losses') }}
left join {{ ref('estimate_remarks') }} using (result, id)
where grouped_by = 'cause'
