with disputed as (
    select stratum_id, dataset, source, code_system, code as cause, age_start as band_start
    from {{ ref('source_deaths') }}
    inner join {{ ref('source_causes') }} using (code_id)
    where is_disputed
),

-- Only the disputed causes are looked up again, which on clean data is none of them.
given as (
    select * from {{ ref('death_rows') }}
    where cause in (select cause from disputed)
),

by_file as (
    select
        {{ stratum_label() }} || ', age ' || {{ age_label('band_start', 'band_end') }} || ', ' || cause as cell,
        file_name,
        string_agg({{ count_label('deaths') }}, ', ' order by age_start, deaths) as counts
    from disputed
    inner join {{ ref('strata') }} using (stratum_id, dataset)
    inner join {{ ref('age_bands') }} using (stratum_id, band_start)
    inner join given
        using (dataset, geo, subgroup, year_start, year_end, sex, source, code_system, cause, age_start, age_end)
    inner join {{ ref('file_names') }} using (dataset, file_id)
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
