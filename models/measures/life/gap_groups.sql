-- One row per side of a comparison of places, pooled and standardized.
with members as (
    select * from {{ ref('gap_members') }}
),

groups as (
    select
        group_id, dataset, analysis, comparison, is_first, subgroup, year_start, year_end, sex, places_absent, lacking,
        place_groups,
        count(*)::integer as places,
        list(estimate_id) as estimates
    from members
    group by all
),

member_rates as (
    select members.group_id, rates.*
    from members
    inner join {{ ref('estimate_rates') }} as rates using (estimate_id)
),

bands as (
    {{ common_bands('member_rates', 'group_id') }}
),

pooled as (
    select
        group_id,
        rates.dataset,
        rates.standard_population,
        bands.band_start as age_start,
        bands.band_end as age_end,
        {{ exact_sum('rates.population') }} as population,
        {{ exact_sum('rates.deaths') }} as deaths,
        {{ exact_sum('rates.attributable_deaths') }} as attributable_deaths,
        {{ flags_of_all('rates', first_reason(
            'groups.lacking', reason_if('count(distinct rates.estimate_id) < groups.places', 'absent place')
        )) }}
    from member_rates as rates
    inner join bands using (group_id, age_start, age_end)
    inner join groups using (group_id)
    group by
        group_id, rates.dataset, rates.standard_population, bands.band_start, bands.band_end, groups.lacking,
        groups.places
),

standardized as (
    {{ standardize('pooled', 'group_id') }}
)

select * from groups inner join standardized using (group_id)
