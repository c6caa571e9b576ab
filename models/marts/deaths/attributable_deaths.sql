-- One row per population and analysis, over all causes and the analysis's ages.
select
    {{ mart_key() }}, analysis, method,
    {{ mart_ages('youngest', 'oldest') }},
    deaths, attributable_deaths, annual_attributable_deaths, attributable_fraction,
    fraction_lower, fraction_upper, attributable_deaths_lower, attributable_deaths_upper,
    deaths_std_error, fraction_std_error, chance_std_error, interval_covers, {{ reliable_column() }},
    attributable_deaths_at_least, attributable_deaths_at_most, unfloored_attributable_deaths, deaths_not_estimated,
    members_present, members_total,
    {{ flag_columns() }},
    {{ remark_columns() }}
from {{ ref('totals_with_intervals') }}
left join {{ ref('estimate_remarks') }} using (result, id)
where sex != 'both' and grouped_by = 'all causes'
