-- One row per place, subgroup, period, analysis and cause, for women and men together.
select
    dataset, geo, geo_level, subgroup, year_start, year_end, analysis, method,
    {{ published_cause('total') }} as cause,
    {{ mart_ages('youngest', 'oldest') }},
    deaths, attributable_deaths, annual_attributable_deaths, attributable_fraction,
    fraction_lower, fraction_upper, attributable_deaths_lower, attributable_deaths_upper,
    deaths_std_error, fraction_std_error, interval_covers, {{ reliable_column() }},
    attributable_deaths_at_least, attributable_deaths_at_most, unfloored_attributable_deaths, deaths_not_estimated,
    members_present, members_total,
    {{ flag_columns() }}
from {{ ref('totals_with_intervals') }}
where sex = 'both' and grouped_by = 'cause'
