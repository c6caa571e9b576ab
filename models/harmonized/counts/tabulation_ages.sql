-- One row per tabulation and band that its files reach, with what an absent row means there.
with bands as (
    select distinct population_id, band_start as age_start, band_end as age_end from {{ ref('age_bands') }}
),

with_rows as (
    select distinct population_id, band_start as age_start from {{ ref('row_bands') }}
),

with_all_causes as (
    select distinct population_id
    from {{ ref('tabulations') }}
    where (covers_all_causes or tabulation in ('all_causes', 'other_causes')) and not covers_all_ages
),

-- A band with many people and no row of any cause.
emptied as (
    select population_id, age_start, fewest.all_causes as expected
    from {{ ref('fewest_deaths') }} as fewest
    semi join with_all_causes using (population_id)
    anti join with_rows using (population_id, age_start) -- noqa: AL04
    -- A population with no row at any age is judged as a whole.
    qualify
        if(
            population_id in (select with_rows.population_id from with_rows),
            expected,
            sum(expected) over (partition by population_id)
        ) >= {{ most_expected_of_zero() }}
)

select
    tabulations.tabulation_id,
    population_id,
    age_start,
    age_end,
    -- One file that covers the whole band is enough.
    if(count(file_bands.reason) = count(*), min(file_bands.reason), null) as reason,
    -- Null where an absent row had no deaths.
    min(
        case
            when tabulations.absent_is_zero then if(emptied.expected is null, null, 'absent')
            when tabulations.hidden_at_most is null then 'absent'
            else 'hidden'
        end
    ) as absent_reason,
    min(tabulations.hidden_at_least) as hidden_at_least,
    case
        when count(tabulations.hidden_at_most) = count(*) and count(emptied.expected) = 0
            then max(tabulations.hidden_at_most)
    end as hidden_at_most,
    max(file_bands.age_groups * tabulations.periods_pooled) as age_groups
from {{ ref('tabulations') }} as tabulations
inner join bands using (population_id)
inner join {{ ref('file_bands') }} as file_bands using (file_id, age_start, age_end)
left join emptied using (population_id, age_start)
group by tabulations.tabulation_id, population_id, age_start, age_end
