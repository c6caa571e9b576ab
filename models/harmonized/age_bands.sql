with age_groups as (
    select stratum_id, age_start, age_end
    from {{ ref('file_contents') }}
    inner join {{ ref('strata') }} using (dataset, geo, subgroup, year_start, year_end, sex)
    union
    select stratum_id, age_start, age_end
    from {{ ref('population_rows') }}
),

bands as (
    {{ common_bands('age_groups', 'stratum_id') }}
)

select * from bands
union all
select *, age_start as band_start, age_end as band_end
from age_groups
where age_start = {{ unknown_age() }}
