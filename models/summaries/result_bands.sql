with ages as (
    select result_id, unit_id, age_start, age_end
    from {{ ref('result_members') }}
    inner join (select distinct unit_id, age_start, age_end from {{ ref('attributed_cells') }}) as cells
        using (unit_id)
),

bands as (
    {{ common_bands('ages', 'result_id') }}
)

select
    ages.*,
    band_start,
    band_end,
    has_every_member
    and has_every_year
    and sum({{ age_width('ages') }}) over (partition by result_id, band_start)
    = members_present * (band_end - band_start + 1) as is_band_whole
from ages
inner join bands using (result_id, age_start, age_end)
inner join {{ ref('results') }} using (result_id)
