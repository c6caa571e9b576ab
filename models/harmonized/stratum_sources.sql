with contents as (
    select * from {{ ref('file_contents') }}
),

present as (
    select
        dataset, file_id, geo, subgroup, year_start, year_end, source, code_system,
        bool_and(absent_is_zero) as absent_is_zero,
        bool_or(covers_all_causes) as covers_all_causes
    from contents
    group by all
),

small_places as (
    select dataset, file_id, geo, subgroup, year_start, year_end
    from contents
    group by all
    having bool_and(absent_is_zero) and {{ exact_sum('deaths') }} < 200
),

-- A named cause with no row at all for a place and year is zero where deaths are few. Among
-- hundreds of deaths it was left out, and stays missing.
implied as (
    select *, true as absent_is_zero, false as covers_all_causes
    from small_places
    inner join (
        select distinct file_id, source, code_system from contents
        where code_system = 'name'
    ) as named
        using (file_id)
),

sources as (
    select * from present
    union by name
    select * from implied
)

select
    stratum_id,
    dataset,
    file_id,
    source,
    code_system,
    absent_is_zero,
    covers_all_causes
from sources
inner join (select distinct file_id, sex from contents) as sexes using (file_id)
inner join {{ ref('strata') }} using (dataset, geo, subgroup, year_start, year_end, sex)
