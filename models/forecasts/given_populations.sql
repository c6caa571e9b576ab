-- One row per forecast and age group for whose year the user's files hold a population: the place's own, or else the
-- sum of the places that it adds up. Files that disagree give none. A check never has one.
with targets as (
    select * from {{ ref('forecast_targets') }}
    where checked_id is null
),

places as (
    select forecast_id, dataset, geo, subgroup, sex, year, 1 as parts, true as is_own
    from targets
    where members_present = members_total
    union all
    select
        targets.forecast_id, targets.dataset, parts.member as geo, targets.subgroup, targets.sex, targets.year,
        count(*) over (partition by targets.forecast_id) as parts,
        false as is_own
    from targets
    inner join {{ ref('estimate_parts') }} as parts on targets.origin_id = parts.estimate_id
),

file_rows as (
    select
        places.*, people.file_id, people.age_start, people.age_end,
        min(people.population) as lowest,
        max(people.population) as highest
    from {{ loaded('population') }} as people
    inner join places using (dataset, geo, subgroup, sex)
    inner join {{ ref('loaded_files') }} as files using (dataset, file_id)
    where
        -- WHO's one file runs a few years past most countries' deaths, and would change the basis of a single horizon.
        files.format != 'WHO'
        and people.year_start = places.year
        and people.year_end = places.year
        and people.age_start // 5 = people.age_end // 5
    group by all
),

by_file as (
    select
        forecast_id, is_own, parts, geo, file_id,
        age_start // 5 * 5 as group_start,
        {{ exact_sum('lowest') }} as lowest,
        {{ exact_sum('highest') }} as highest
    from file_rows
    group by forecast_id, is_own, parts, geo, file_id, group_start
    having sum({{ age_width('file_rows') }}) = 5
),

by_place as (
    select forecast_id, is_own, parts, geo, group_start, max(highest) as population
    from by_file
    group by all
    having not {{ exceeds('max(highest)', 'min(lowest)') }}
)

select forecast_id, group_start as age_start, {{ exact_sum('population') }} as population
from by_place
group by forecast_id, group_start, is_own, parts
having count(*) = parts
qualify row_number() over (partition by forecast_id, group_start order by is_own desc) = 1
