-- One row per side of a comparison of places, pooled and standardized.
with members as (
    select * from {{ ref('gap_members') }}
),

-- Smoothing pulls places toward their parent. A side that it moved as a whole has lost part of its difference.
smoothing as (
    select
        members.group_id,
        abs({{ exact_sum('smoothed.lung_deaths - counts.observed_deaths') }})
        > 0.5 * sqrt({{ exact_sum('counts.observed_deaths') }}) as is_moved
    from members
    inner join {{ ref('estimate_parts') }} using (estimate_id)
    inner join {{ ref('smoothed_lung_rates') }} as smoothed using (study_id)
    inner join {{ ref('lung_counts') }} as counts using (study_id, age_start)
    group by members.group_id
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
        {{ exact_sum('if(smoothing.is_moved, rates.deaths, rates.deaths_on_few_lung_deaths)') }}
            as deaths_on_few_lung_deaths,
        {{ flags_of_all('rates', first_reason(
            'groups.lacking', reason_if('count(distinct rates.estimate_id) < groups.places', 'absent place')
        )) }}
    from member_rates as rates
    inner join bands using (group_id, age_start, age_end)
    inner join groups using (group_id)
    left join smoothing using (group_id)
    group by
        group_id, rates.dataset, rates.standard_population, bands.band_start, bands.band_end, groups.lacking,
        groups.places
),

standardized as (
    {{ standardize('pooled', 'group_id') }}
)

select * from groups inner join standardized using (group_id)
