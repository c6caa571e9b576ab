with members as (
    select * from {{ ref('gap_members') }}
),

groups as (
    select
        group_id, dataset, analysis, comparison, is_first, subgroup, year_start, year_end, sex, has_every_place,
        count(*) as places
    from members
    group by all
),

member_rates as (
    select group_id, rates.* from members inner join {{ ref('result_rates') }} as rates using (result_id)
),

bands as (
    {{ common_bands('member_rates', 'group_id') }}
),

pooled as (
    select
        group_id,
        member_rates.dataset,
        standard_population,
        band_start as age_start,
        band_end as age_end,
        {{ exact_sum('population') }} as population,
        {{ exact_sum('deaths') }} as deaths,
        {{ exact_sum('attributable_deaths') }} as attributable_deaths,
        {{ exact_sum('lung_basis') }} as lung_basis,
        bool_and(is_complete and has_every_place) as is_complete
    from member_rates
    inner join bands using (group_id, age_start, age_end)
    inner join groups using (group_id)
    group by group_id, member_rates.dataset, standard_population, band_start, band_end
),

standardized as (
    {{ standardize('pooled', 'group_id') }}
)

select * from groups inner join standardized using (group_id)
