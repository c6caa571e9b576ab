with causes as (
    select code_id, dataset, source, code_system, code as cause from {{ ref('source_causes') }}
),

once_a_file as (
    select
        stratum_id,
        code_id,
        file_id,
        age_start,
        age_end,
        max(deaths) as deaths,
        min(deaths) as lowest_repeat,
        bool_and(absent_is_zero) as absent_is_zero
    from {{ ref('death_rows') }}
    inner join {{ ref('strata') }} using (dataset, geo, subgroup, year_start, year_end, sex)
    inner join causes using (dataset, source, code_system, cause)
    group by all
),

in_bands as (
    select
        stratum_id,
        code_id,
        file_id,
        band_start,
        {{ exact_sum('deaths') }} as deaths,
        count(deaths) = count(*)
        and (bool_and(absent_is_zero) or sum({{ age_width('once_a_file') }}) = band_end - band_start + 1)
            as is_complete,
        bool_or(lowest_repeat < once_a_file.deaths) as repeats_differ
    from once_a_file
    inner join {{ ref('age_bands') }} using (stratum_id, age_start, age_end)
    group by stratum_id, code_id, file_id, band_start, band_end
)

select
    stratum_id,
    code_id,
    band_start as age_start,
    max(deaths) as deaths,
    bool_or(is_complete) as is_complete,
    coalesce(
        bool_or(repeats_differ) or max(in_bands.deaths) - min(if(in_bands.is_complete, in_bands.deaths, null)) > 1e-6,
        false
    ) as is_disputed,
    count(*) as files,
    bool_and(in_bands.is_complete) as files_are_complete
from in_bands
group by stratum_id, code_id, band_start
