with deaths as (
    select * from {{ ref('harmonized_deaths') }}
),

members as (
    select place_id, stratum_id, is_roll_up, members_total
    from {{ ref('place_members') }}
    inner join {{ ref('place_years') }} using (place_id)
),

member_ages as (
    select place_id, age_start, age_end
    from members
    inner join {{ ref('cell_totals') }} using (stratum_id)
    where is_roll_up
),

bands as (
    {{ common_bands('member_ages', 'place_id') }}
),

rolled_up as (
    select
        place_id,
        cause_list,
        cause,
        band_start as age_start,
        band_end as age_end,
        {{ exact_sum('deaths') }} as deaths,
        {{ exact_sum('unknown_age_deaths') }} as unknown_age_deaths,
        if(count(population) = count(*), {{ exact_sum('population') }}, null) as population,
        bool_and(is_complete) and sum({{ age_width('deaths') }}) = members_total * (band_end - band_start + 1)
            as is_complete
    from members
    inner join deaths using (stratum_id)
    inner join bands using (place_id, age_start, age_end)
    group by place_id, cause_list, cause, band_start, band_end, members_total
)

select place_id, deaths.* exclude (stratum_id)
from members
inner join deaths using (stratum_id)
where not is_roll_up
union all by name
select * from rolled_up
