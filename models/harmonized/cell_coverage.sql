with file_ages as (
    select distinct file_id, age_start, age_end, absent_is_zero, covers_all_ages
    from {{ ref('file_contents') }}
    where age_start != {{ unknown_age() }}
),

bands as (
    select distinct stratum_id, band_start as age_start, band_end as age_end from {{ ref('age_bands') }}
),

file_spans as (
    select
        file_id,
        -- A complete table by single age has no row for an age at which nobody died.
        min(
            case
                when covers_all_ages then 0
                when absent_is_zero and age_start = age_end then age_start // 5 * 5
                else age_start
            end
        ) as age_start,
        max(
            case
                when covers_all_ages or age_end >= 100 then {{ open_age() }}
                when absent_is_zero and age_start = age_end then age_end // 5 * 5 + 4
                else age_end
            end
        ) as age_end
    from file_ages
    group by all
),

file_bands as (
    select distinct
        file_id,
        shapes.age_start,
        shapes.age_end,
        {{ ages_within('shapes', 'file_spans') }} as spans_band
    from file_ages
    inner join file_spans using (file_id)
    inner join (select distinct age_start, age_end from bands) as shapes on {{ ages_overlap('shapes', 'file_ages') }}
    union all
    select distinct file_id, age_start, age_end, true as spans_band
    from {{ ref('file_contents') }}
    where age_start = {{ unknown_age() }}
)

select
    stratum_id,
    source,
    age_start,
    age_end,
    bool_and(absent_is_zero) as absent_is_zero,
    bool_or(spans_band) as spans_band
from {{ ref('stratum_sources') }}
inner join bands using (stratum_id)
inner join file_bands using (file_id, age_start, age_end)
group by all
