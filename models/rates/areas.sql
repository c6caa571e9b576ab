-- One row per area: a place, subgroup, period and sex that has rows of its own, or is a roll-up of its `parts`.
with populations as (
    select * from {{ ref('pooled_populations') }}
    where has_deaths
),

members as (
    {{ roll_up_members('populations', 'subgroup, year_start, year_end, sex') }}
),

parts as (
    select population_id, dataset, geo as member, subgroup, year_start, year_end, sex from populations
)

select
    row_number() over (order by {{ population_key() }})::integer as area_id,
    {{ population_key() }},
    places.geo_level,
    list(parts.population_id) as parts,
    bool_or(geo != member) as is_roll_up,
    count(*)::integer as members_present,
    (count(*) + max(members.members_missing))::integer as members_total
from members
inner join parts using (dataset, member, subgroup, year_start, year_end, sex)
inner join {{ ref('place_levels') }} as places using (dataset, geo)
group by {{ population_key() }}, places.geo_level
