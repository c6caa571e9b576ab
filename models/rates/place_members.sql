with strata as (
    select * from {{ ref('strata') }}
    where has_deaths
),

members as (
    {{ roll_up_members('strata', 'subgroup, year_start, year_end, sex') }}
)

select
    dense_rank() over (order by dataset, geo, subgroup, year_start, year_end, sex) as place_id,
    members.*,
    stratum_id
from members
inner join
    (select * exclude (geo), geo as member from strata) as parts
    using (dataset, member, subgroup, year_start, year_end, sex)
