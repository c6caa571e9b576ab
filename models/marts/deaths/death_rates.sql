-- One row per population, cause list, cause and age band.
select
    {{ mart_key() }},
    cause_list,
    cause,
    {{ mart_ages() }},
    deaths,
    population,
    {{ ratio('100000 * deaths', 'population') }} as rate_per_100k,
    unknown_age_deaths,
    members_present,
    members_total,
    {{ flag_columns() }}
from {{ area_cells() }} as cells
inner join {{ ref('areas') }} using (area_id)
where cause != 'all_causes'
