-- One row per population, analysis, choice and alternative: the estimate had that one choice been made otherwise.
with totals as (
    select estimate_id, is_reliable from {{ ref('totals_with_intervals') }}
    where grouped_by = 'all causes'
)

select
    {{ mart_key() }}, analysis, method, choice, alternative,
    {{ mart_ages('youngest', 'oldest') }},
    deaths,
    attributable_deaths,
    {{ ratio('attributable_deaths', 'deaths') }} as attributable_fraction,
    attributable_fraction - {{ ratio('own_attributable_deaths', 'deaths') }} as fraction_difference,
    {{ reliable_column() }}, members_present, members_total,
    {{ flag_columns() }}
from {{ ref('sensitivity_runs') }}
inner join {{ ref('estimates') }} using (estimate_id)
inner join totals using (estimate_id)
