-- One row per place, subgroup, period and analysis, for women and men together.
{% set key = 'dataset, geo, subgroup, year_start, year_end, analysis' %}

with alternatives as (
    select {{ key }}, sum(attributable_deaths) / nullif(sum(deaths), 0) as fraction
    from {{ ref('sensitivity') }}
    where is_complete
    group by {{ key }}, choice, alternative
    having count(attributable_deaths) = 2
),

choices as (
    select {{ key }}, min(fraction) as lowest, max(fraction) as highest
    from alternatives
    group by {{ key }}
)

select
    dataset, geo, geo_level, subgroup, year_start, year_end, analysis, method,
    if(lowest is null, null, least(lowest, attributable_fraction)) as lowest_fraction_of_choices,
    if(lowest is null, null, greatest(highest, attributable_fraction)) as highest_fraction_of_choices,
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
left join choices using ({{ key }})
where sex = 'both' and grouped_by = 'all causes'
