-- One row per tabulation and band that its files reach, with what an absent row means there.
with file_ages as (
    select distinct ages.file_id, ages.age_start, ages.age_end, series.absent_is_zero, series.covers_all_ages
    from {{ ref('reported_ages') }} as ages
    inner join {{ ref('death_series') }} as series using (series_id)
),

known_ages as (
    select * from file_ages
    where age_start != {{ unknown_age() }}
),

all_bands as (
    select distinct band_start as age_start, band_end as age_end from {{ ref('age_bands') }}
),

spans as (
    select
        file_id,
        bool_or(covers_all_ages) as is_of_records,
        min({{ age_width('known_ages') }}) as narrowest,
        -- A complete table by single age has no row for an age at which nobody died.
        min(
            case
                when covers_all_ages then coalesce(files.first_age, 0)
                when absent_is_zero and age_start = age_end then age_start // 5 * 5
                else age_start
            end
        ) as age_start,
        max(
            case
                when covers_all_ages then coalesce(files.last_age, {{ open_age() }})
                when age_end >= 100 then {{ open_age() }}
                -- Nobody chooses to stop in the nineties: the table ends where its deaths do.
                when absent_is_zero and age_start = age_end and age_end >= 90 then {{ open_age() }}
                when absent_is_zero and age_start = age_end then age_end // 5 * 5 + 4
                else age_end
            end
        ) as age_end
    from known_ages
    inner join {{ ref('loaded_files') }} as files using (file_id)
    group by file_id
),

ages_with_rows as (
    select file_id, all_bands.age_start, all_bands.age_end, min({{ age_width('known_ages') }}) as narrowest
    from known_ages
    inner join all_bands on {{ ages_overlap('all_bands', 'known_ages') }}
    group by all
),

-- Each file's bands, with a reason if it covers only part of one.
file_bands as (
    select
        spans.file_id,
        all_bands.age_start,
        all_bands.age_end,
        {{ reason_if('not ' ~ ages_within('all_bands', 'spans'), 'cut by an age band') }} as reason,
        -- How many of the file's narrowest age groups the band has room for.
        ceil(
            (least(all_bands.age_end, 104) - all_bands.age_start + 1)
            / coalesce(ages_with_rows.narrowest, spans.narrowest)
        ) as age_groups
    from spans
    cross join all_bands
    left join ages_with_rows
        on
            spans.file_id = ages_with_rows.file_id
            and all_bands.age_start = ages_with_rows.age_start
            and all_bands.age_end = ages_with_rows.age_end
    -- Records also reach the ages at which nobody died.
    where ages_with_rows.file_id is not null or (spans.is_of_records and {{ ages_overlap('all_bands', 'spans') }})
    union all
    select distinct file_id, age_start, age_end, null as reason, 1 as age_groups
    from file_ages
    where age_start = {{ unknown_age() }}
),

bands as (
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
inner join file_bands using (file_id, age_start, age_end)
left join emptied using (population_id, age_start)
group by tabulations.tabulation_id, population_id, age_start, age_end
