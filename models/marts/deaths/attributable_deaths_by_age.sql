-- One row per population, analysis, cause and age band.
with bands as (
    select {{ with_small_holes_approximate('bands') }} from {{ ref('estimates_by_age') }} as bands
)

select
    {{ mart_key() }}, analysis, method,
    {{ published_cause('cause') }} as cause,
    {{ mart_ages() }},
    deaths, attributable_deaths, annual_attributable_deaths,
    {{ ratio('attributable_deaths', 'deaths') }} as attributable_fraction,
    attributable_deaths_at_least, attributable_deaths_at_most, unfloored_attributable_deaths, deaths_not_estimated,
    members_present, members_total,
    {{ flag_columns() }}
from bands
inner join {{ ref('estimates') }} using (estimate_id)
