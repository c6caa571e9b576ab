with rates as (
    select *, {{ ratio('100000 * deaths', 'population') }} as rate_per_100k
    from {{ ref('place_cells') }}
    inner join {{ ref('place_years') }} using (place_id)
)

select
    {{ mart_key() }},
    cause_list,
    cause,
    {{ mart_ages() }},
    {{ unless_small('deaths', 'deaths') }},
    population,
    {{ unless_small('deaths', 'rate_per_100k') }},
    {{ unless_small('least(deaths, nullif(unknown_age_deaths, 0))', 'unknown_age_deaths') }},
    {{ coverage_columns() }},
    {{ withheld_reason('deaths') }}
from rates
