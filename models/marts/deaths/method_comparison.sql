-- One row per population and analysis, on the ages that all its analyses share.
select
    {{ mart_key() }}, analysis, method,
    {{ mart_ages() }},
    deaths, attributable_deaths, annual_attributable_deaths, attributable_fraction,
    analyses_compared, lowest_fraction, highest_fraction, fraction_spread,
    members_present, members_total,
    {{ flag_columns() }}
from {{ ref('compared_estimates') }}
where cause = 'all_causes'
