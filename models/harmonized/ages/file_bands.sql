-- One row per file of deaths and band that it reaches, with a reason if the file covers only part of the band.
with file_ages as (
    select distinct ages.file_id, ages.age_start, ages.age_end, series.absent_is_zero, series.covers_all_ages
    from {{ ref('reported_ages') }} as ages
    inner join {{ ref('death_series') }} as series using (series_id)
),

known_ages as (
    select * from file_ages
    where age_start != {{ unknown_age() }}
),

bands as (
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

with_rows as (
    select file_id, bands.age_start, bands.age_end, min({{ age_width('known_ages') }}) as narrowest
    from known_ages
    inner join bands on {{ ages_overlap('bands', 'known_ages') }}
    group by all
)

select
    spans.file_id,
    bands.age_start,
    bands.age_end,
    {{ reason_if('not ' ~ ages_within('bands', 'spans'), 'cut by an age band') }} as reason,
    -- How many of the file's narrowest age groups the band has room for.
    ceil((least(bands.age_end, 104) - bands.age_start + 1) / coalesce(with_rows.narrowest, spans.narrowest))
        as age_groups
from spans
cross join bands
left join with_rows
    on spans.file_id = with_rows.file_id and bands.age_start = with_rows.age_start and bands.age_end = with_rows.age_end
-- Records also reach the ages at which nobody died.
where with_rows.file_id is not null or (spans.is_of_records and {{ ages_overlap('bands', 'spans') }})
union all
select distinct file_id, age_start, age_end, null as reason, 1 as age_groups
from file_ages
where age_start = {{ unknown_age() }}
