-- One row per area that is a roll-up, band, cause list and cause, with the sum of its parts' cells.
with cells as not materialized (
    select * from {{ ref('cells') }}
),

parts as (
    select area_id, unnest(parts) as population_id from {{ ref('areas') }}
    where is_roll_up
),

part_ages as (
    select parts.area_id, population_id, cells.age_start, cells.age_end
    from cells
    inner join parts using (population_id)
    where cells.cause = 'all_causes'
),

bands as (
    {{ common_bands('part_ages', 'area_id') }}
),

part_bands as (
    select area_id, part_ages.population_id, age_start, bands.band_start, bands.band_end
    from part_ages
    inner join bands using (area_id, age_start, age_end)
),

-- Each list has one remainder, so those rows tell which parts have the list at which ages.
lists as (
    select
        part_bands.area_id,
        cells.cause_list,
        part_bands.band_start as age_start,
        part_bands.band_end as age_end,
        {{ sum_if_all_known('cells.population') }} as population,
        sum({{ age_width('cells') }}) / (part_bands.band_end - part_bands.band_start + 1) as parts_present,
        count(*) as cells_summed
    from cells
    inner join part_bands using (population_id, age_start)
    where cells.cause in ('other_causes', 'all_causes')
    group by part_bands.area_id, cells.cause_list, part_bands.band_start, part_bands.band_end
),

list_causes as (
    select distinct populations.dataset, populations.sex, cells.cause_list, cells.cause
    from cells
    inner join {{ ref('populations') }} as populations using (population_id)
),

-- Most cells of a long list are zero, and the sum is far quicker without them.
sums as (
    select
        part_bands.area_id,
        cells.cause_list,
        cells.cause,
        part_bands.band_start as age_start,
        count(*) as cells_summed,
        {{ flags_of_cells('cells') }},
        {{ sum_if_all_known('cells.unknown_age_deaths') }} as unknown_age_deaths,
        {{ sum_of_counts('cells') }}
    from cells
    inner join part_bands using (population_id, age_start)
    where cells.deaths > 0 or cells.reason is not null or cells.is_approximate or cells.is_rounded
    group by part_bands.area_id, cells.cause_list, cells.cause, part_bands.band_start
)

select
    area_id, cause_list, cause, age_start, lists.age_end, lists.population,
    if(sums.cause is null, 0, sums.unknown_age_deaths) as unknown_age_deaths,
    sums.is_approximate is true as is_approximate,
    sums.is_rounded is true as is_rounded,
    coalesce(sums.guessed_share, 0) as withheld_share,
    if(sums.cells_summed = lists.cells_summed, sums.deaths, coalesce(sums.deaths, 0)) as deaths,
    coalesce(sums.deaths_at_least, 0) as deaths_at_least,
    if(lists.parts_present < areas.members_total, null, if(sums.cause is null, 0, sums.deaths_at_most))
        as deaths_at_most,
    {{ first_reason('sums.reason', reason_if('lists.parts_present < areas.members_total', 'absent place')) }} as reason
from lists
inner join {{ ref('areas') }} as areas using (area_id)
inner join list_causes using (dataset, sex, cause_list)
left join sums using (area_id, cause_list, cause, age_start)
