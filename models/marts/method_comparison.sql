select {{ mart_key() }}, analysis, method, {{ comparison_measures() }}
from {{ ref('shared_age_results') }}
where cause = 'all_causes'
