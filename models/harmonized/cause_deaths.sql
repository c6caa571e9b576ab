with mapped as (
    select * from {{ ref('mapped_deaths') }}
    where is_within
),

by_source as (
    select
        stratum_id,
        age_start,
        cause_list,
        cause,
        case when is_within then deaths when absent_is_zero then 0 end as deaths,
        is_whole
        and spans_band
        and coalesce(rows_are_complete and (absent_is_zero or has_every_code or is_single_code), absent_is_zero)
            as is_complete
    from {{ ref('cause_coverage') }}
    inner join {{ ref('cell_coverage') }} using (stratum_id, source)
    left join mapped using (stratum_id, source, age_start, cause_list, cause)
)

-- Sources tell of the same deaths, so they are never added: an incomplete one is a lower bound.
select
    stratum_id,
    age_start,
    cause_list,
    cause,
    max(deaths) as deaths,
    bool_or(is_complete) as is_complete,
    min(by_source.deaths) filter (where by_source.is_complete) as lowest_complete
from by_source
group by stratum_id, age_start, cause_list, cause
