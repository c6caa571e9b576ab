-- One row per row of a file whose deaths another row gives too, with whether the two disagree.
with file_rows as not materialized (
    select * from {{ loaded('deaths') }}
),

-- Records are never repeats of each other, within a file or between files, so all their files count as one.
bands as (
    select bands.* replace (if(files.format = 'death records', -1, file_id) as file_id)
    from {{ ref('row_bands') }} as bands
    inner join {{ ref('loaded_files') }} as files using (file_id)
),

of_records as (
    select distinct series_id from bands
    where file_id = -1
),

-- The four keys as one integer, because grouping every row is the slowest step for a large dataset.
keyed as not materialized (
    select *, (series_id::bigint << 38) + (code_id::bigint << 18) + (age_start + 1) * 1024 + age_end + 1 as cell
    from file_rows
    anti join of_records using (series_id)
),

cells_given_twice as (
    select cell from keyed
    group by cell
    having count(*) > 1
),

within_files as (
    select
        keyed.row_id,
        coalesce(keyed.deaths < max(keyed.deaths) over same_cell, false) as is_disputed
    from keyed
    semi join cells_given_twice using (cell)
    window same_cell as (partition by cell)
    qualify row_number() over (same_cell order by keyed.deaths desc nulls last, keyed.row_id asc) > 1
),

shared_bands as (
    select *
    from bands
    window same_band as (partition by tabulation_id, own_year_start, band_start)
    qualify min(file_id) over same_band < max(file_id) over same_band
),

shared_rows as (
    select file_rows.row_id, file_rows.code_id, file_rows.deaths, shared_bands.*
    from file_rows
    inner join shared_bands using (series_id, age_start, age_end)
    anti join within_files using (row_id)
),

by_file as (
    select
        tabulation_id, own_year_start, code_id, band_start, file_id,
        {{ exact_sum('deaths') }} as deaths,
        count(deaths) = count(*) and (bool_and(absent_is_zero) or sum(share_of_band) > 0.999999) as is_exact
    from shared_rows
    group by tabulation_id, own_year_start, code_id, band_start, file_id
),

-- The file with the most deaths is kept. Another may have fewer only if it has holes.
files_passed_over as (
    select
        tabulation_id, own_year_start, code_id, band_start, file_id,
        is_exact and max(deaths) over same_cell - deaths > 1e-6 as is_disputed
    from by_file
    window same_cell as (partition by tabulation_id, own_year_start, code_id, band_start)
    qualify row_number() over (same_cell order by round(deaths, 6) desc nulls last, is_exact desc, file_id asc) > 1
)

select * from within_files
union all
select shared_rows.row_id, files_passed_over.is_disputed
from shared_rows
inner join files_passed_over using (tabulation_id, own_year_start, code_id, band_start, file_id)
