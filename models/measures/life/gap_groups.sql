-- One row per side of a comparison of places, pooled and standardized.
with shipped as (
    select comparison, string_split(places, ' ') as places, string_split(against, ' ') as against
    from {{ ref('shipped_gaps') }}
),

comparisons as (
    {{ with_shipped(loaded('gaps'), 'shipped', name='comparison') }}
),

named as (
    select dataset, comparison, true as is_first, lower(unnest(places)) as place from comparisons
    union
    select dataset, comparison, false as is_first, lower(unnest(against)) as place from comparisons
),

within_named as (
    select dataset, named.comparison, named.is_first, named.place, ancestry.geo
    from {{ ref('place_ancestry') }} as ancestry
    inner join named using (dataset)
    where lower(ancestry.ancestor) = named.place
),

sides as (
    select * from within_named
    union all by name
    select dataset, comparisons.comparison, false as is_first, places.geo
    from {{ ref('place_levels') }} as places
    inner join comparisons using (dataset)
    anti join within_named using (dataset, comparison, geo)
    where len(comparisons.against) = 0
),

{% set side = 'dataset, analysis, comparison, subgroup, year_start, year_end, sex, is_first' %}

-- Groups are made of the finest places, so a division stands for its states.
finest as (
    select estimates.estimate_id, estimates.place_groups, {{ side }}, sides.place
    from {{ ref('estimates') }} as estimates
    inner join sides using (dataset, geo)
    where estimates.is_finest
),

absent as (
    select {{ side }}, {{ some_names('geo') }} as places
    from {{ ref('absent_places') }}
    inner join sides using (dataset, geo)
    group by {{ side }}
),

excluded_places as (
    select distinct dataset, analysis, lower(geo) as place from {{ ref('analysis_populations') }}
    where obstacle = 'excluded'
),

wanted as (
    select dataset, analysis, named.comparison, named.is_first, count(*) as places
    from named
    inner join {{ ref('analysis_settings') }} using (dataset)
    anti join excluded_places using (dataset, analysis, place)
    group by all
),

-- The estimates on each side.
members as (
    select distinct
        dense_rank() over (order by {{ side }}) as group_id,
        finest.* exclude (place),
        absent.places as places_absent,
        case
            when
                absent.places is not null
                or count(distinct finest.place) over (partition by {{ side }}) < wanted.places
                then 'absent place'
        end as lacking
    from finest
    left join absent using ({{ side }})
    left join wanted using (dataset, analysis, comparison, is_first)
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
