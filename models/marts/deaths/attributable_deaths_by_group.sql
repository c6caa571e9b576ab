-- One row per population, analysis and group of causes: by disease, and apart from that by strength of evidence.
-- The direct method has none: it does not divide the causes besides lung cancer.
select
    {{ mart_key() }}, analysis, method, grouped_by, causes,
    total as cause_group,
    {{ mart_ages('youngest', 'oldest') }},
    deaths, attributable_deaths, annual_attributable_deaths, attributable_fraction,
    fraction_lower, fraction_upper, attributable_deaths_lower, attributable_deaths_upper,
    deaths_std_error, fraction_std_error, interval_covers, {{ reliable_column() }},
    attributable_deaths_at_least, attributable_deaths_at_most, unfloored_attributable_deaths, deaths_not_estimated,
    members_present, members_total,
    {{ flag_columns() }}
from {{ ref('totals_with_intervals') }}
where sex != 'both' and grouped_by in ('disease', 'evidence') and not fits_risks
