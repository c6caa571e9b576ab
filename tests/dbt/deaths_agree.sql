-- A count that is given twice is the same both times.
with file_rows as not materialized (
    select file_rows.*, bands.population_id, bands.tabulation_id, bands.file_id, bands.band_start
    from {{ loaded('deaths') }} as file_rows
    inner join {{ ref('row_bands') }} as bands using (series_id, age_start, age_end)
),

disputed as (
    select distinct file_rows.tabulation_id, file_rows.code_id, file_rows.band_start
    from file_rows
    inner join {{ ref('repeated_rows') }} as repeats using (row_id)
    where repeats.is_disputed
),

by_file as (
    select
        {{ population_label() }} || ', age ' || {{ age_label('band_start', 'bands.band_end') }} || ', ' || causes.cause
            as cell,
        files.file_name,
        string_agg({{ count_label('file_rows.deaths') }}, ', ' order by age_start, file_rows.deaths) as counts
    from file_rows
    semi join disputed using (tabulation_id, code_id, band_start)
    inner join {{ ref('populations') }} using (population_id)
    inner join {{ ref('age_bands') }} as bands using (population_id, age_start, age_end, band_start)
    inner join {{ loaded('death_causes') }} as causes using (code_id)
    inner join {{ file_names() }} as files using (file_id)
    group by all
),

problems as (
    select
        'The deaths for ' || cell || ' disagree: '
        || string_agg(counts || ' in ' || file_name, ' and ' order by file_name)
        || '. Keep one of them, or put the files in separate datasets.' as message
    from by_file
    group by cell
)

{{ stop_on('problems') }}
