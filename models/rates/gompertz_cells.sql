with cells as (
    select * from {{ ref('place_cells') }}
    where cause_list = 'basic' and age_start >= 40 and age_end <= 99 and age_end - age_start = 4 and population > 0
),

by_cause as (
    select place_id, cause, age_start, age_end, population, deaths, deaths as basis_deaths, is_complete
    from cells
    where cause = 'lung_cancer' and deaths is not null
    union all
    select
        place_id,
        'all_causes' as cause,
        age_start,
        age_end,
        population,
        {{ exact_sum('deaths') }} as deaths,
        -- With the other cause's deaths, a total would give away a withheld count.
        min(cells.deaths) as basis_deaths,
        bool_and(is_complete) or bool_and(cause != 'other_causes' or total_is_complete) as is_complete
    from cells
    inner join (
        select place_id, bool_and(is_complete and members_missing = 0) as total_is_complete
        from {{ ref('place_members') }}
        inner join {{ ref('cell_totals') }} using (stratum_id)
        group by all
    ) as totals using (place_id)
    group by place_id, age_start, age_end, population
    having count(cells.deaths) filter (where cells.cause = 'other_causes') > 0
)

select
    by_cause.*,
    age_start + 2.5 as age,
    dense_rank() over (order by dataset, geo, subgroup, year_start, year_end) as pair_id
from by_cause
inner join {{ ref('place_years') }} using (place_id)
