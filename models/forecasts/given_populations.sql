-- One row per forecast, place, file and age group with a population for the forecast's year, judged against the place's
-- last observed one. The place is the forecast's own, or one of those that it adds up. A check never has one.
with parts as (
    select targets.*, parts.member, parts.study_id
    from {{ ref('forecast_targets') }} as targets
    inner join {{ ref('estimate_parts') }} as parts on targets.origin_id = parts.estimate_id
    where targets.checked_id is null
),

studies as (
    select *, geo as place, true as is_own, 1 as places from parts
    where members_present = members_total
    union all
    select *, member as place, false as is_own, count(*) over (partition by forecast_id) as places from parts
),

places as (
    select distinct forecast_id, dataset, analysis, place as geo, subgroup, sex, year, horizon_years, is_own, places
    from studies
),

file_rows as (
    select
        places.*, files.file, people.file_id, people.age_start, people.age_end,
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
        and people.age_start between 35 and 84
    group by all
),

given as (
    select
        forecast_id, dataset, analysis, horizon_years, is_own, places, geo, file, file_id,
        age_start // 5 * 5 as group_start,
        {{ exact_sum('lowest') }} as lowest,
        {{ exact_sum('highest') }} as highest
    from file_rows
    group by forecast_id, dataset, analysis, horizon_years, is_own, places, geo, file, file_id, group_start
    having sum({{ age_width('file_rows') }}) = 5
),

observed as (
    select
        studies.forecast_id, studies.is_own, studies.place as geo, cells.age_start as group_start,
        {{ sum_if_all_known('cells.population / periods.years_covered') }} as population
    from {{ ref('study_cells') }} as cells
    inner join studies using (study_id)
    inner join {{ ref('study_populations') }} as periods using (study_id)
    where studies.forecast_id in (select given.forecast_id from given) and {{ age_width('cells') }} = 5
    group by studies.forecast_id, studies.is_own, studies.place, cells.age_start
),

-- The factor by which the people grow or shrink. Ten more on each side keep a hamlet's few from counting.
changes as (
    select
        forecast_id, is_own, geo, given.file_id,
        exp(abs(ln(({{ exact_sum('given.highest') }} + 10) / ({{ exact_sum('observed.population') }} + 10))))
            as of_all_ages,
        max(exp(abs(ln((given.highest + 10) / (observed.population + 10))))) as of_one_age
    from given
    inner join observed using (forecast_id, is_own, geo, group_start)
    where observed.population is not null
    group by forecast_id, is_own, geo, given.file_id
)

select
    given.* exclude (group_start, horizon_years),
    given.group_start as age_start,
    -- A wrong unit is a factor of five or more, while a large cohort can multiply one age several times over.
    (changes.of_all_ages <= 3 and changes.of_one_age <= 20) is not false as is_plausible,
    (changes.of_all_ages > pow(1.05, given.horizon_years)) is true as is_doubtful
from given
left join changes using (forecast_id, is_own, geo, file_id)
