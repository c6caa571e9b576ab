with ages as (
    select unit_id, stratum_id, age_start, age_end
    from {{ ref('analysis_strata') }}
    inner join {{ ref('cell_totals') }} using (stratum_id)
),

-- Every method's oldest reference value is for 85 and over, taken together.
bands as (
    {{ common_bands('ages', 'unit_id', pool_from=85) }}
)

select *
from ages
inner join bands using (unit_id, age_start, age_end)
