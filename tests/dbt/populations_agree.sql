with disputed as (
    select
        geo, subgroup, sex, age_start, age_end, year_start, year_end,
        string_agg(
            distinct
            {{ count_label('lowest_repeat') }}
            || if(lowest_repeat < population, ' and ' || {{ count_label('population') }}, '') || ' in ' || file_name,
            ' and '
        ) as counts
    from {{ ref('file_population') }}
    inner join {{ ref('file_names') }} using (file_id)
    inner join (select stratum_id, subgroup, sex from {{ ref('strata') }}) as strata using (stratum_id)
    group by dataset, geo, subgroup, sex, age_start, age_end, year_start, year_end
    -- Fractional exposures are rounded for each age, so their sums can differ a little.
    having max(population) - min(lowest_repeat) > 0.25
),

problems as (
    select
        'The population for ' || {{ cell_label() }} || ' disagrees: ' || counts
        || '. Keep one of them, or give a file `only: deaths` under `files` in dataset.yml.' as message
    from disputed
)

{{ stop_on('problems') }}
