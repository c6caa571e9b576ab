-- One row per count of people in a file that bears on a population: its own, or that of its years or its parts.
-- A year that the dataset pools into a period may also take its share of that period's people.
with people as (
    select * from {{ loaded('population') }}
),

populations as (
    select * from {{ populations_in_periods() }}
),

-- A place with no count of its own may take the sum of all its parts.
members as (
    {{ roll_up_members('people', 'subgroup, year_start, year_end, sex') }}
),

matched as (
    select
        populations.population_id,
        members.* exclude (geo, member, places_missing),
        members.member as geo,
        members.year_start = populations.year_start and members.year_end = populations.year_end as is_whole_period,
        greatest(members.year_start, populations.year_start) as first_year,
        least(members.year_end, populations.year_end) as last_year,
        (last_year - first_year + 1) / (members.year_end - members.year_start + 1) as share,
        count(*) over (partition by populations.population_id, members.year_start, members.year_end) as parts
    from populations
    inner join members using (dataset, geo, subgroup, sex)
    where
        members.members_missing = 0
        and (
            (members.year_start >= populations.year_start and members.year_end <= populations.year_end)
            or (members.year_start = populations.period_start and members.year_end = populations.period_end)
        )
),

given as (
    select
        matched.population_id,
        matched.parts,
        matched.is_whole_period,
        people.file_id,
        people.geo,
        matched.first_year as year_start,
        matched.last_year as year_end,
        people.age_start,
        people.age_end,
        max(people.population * matched.share) as population,
        min(people.population * matched.share) as lowest_repeat
    from people
    inner join matched using ({{ population_key() }})
    group by all
),

whole_periods as (
    select * from given
    where is_whole_period
)

-- The years of a period are added up only at the ages that have no count for the whole of it.
select * from whole_periods
union all
select given.*
from given
anti join whole_periods
    on given.population_id = whole_periods.population_id and {{ ages_overlap('given', 'whole_periods') }}
where not given.is_whole_period
