with tables as (
    select *, years_lived_without_smoking - years_lived as years_of_life_lost
    from {{ ref('result_life_tables') }}
    inner join {{ ref('results') }} using (result_id)
)

select
    {{ mart_key() }},
    analysis,
    method,
    {{ mart_ages() }},
    {{ unless_small('basis_deaths', 'years_lived, years_lived_without_smoking, years_of_life_lost') }},
    {{ coverage_columns() }},
    {{ withheld_reason('basis_deaths') }}
from tables
