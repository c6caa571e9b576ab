-- One row per estimate: a place, subgroup, period and sex within an analysis, roll-ups included.
with grouped as (
    select
        estimate_id, analysis, {{ population_key() }},
        members_total::integer as members_total,
        count(*) as parts,
        (count(*) filter (where is_covered))::integer as members_present,
        any_value(places_missing) as places_missing,
        list_sort(any_value(places_excluded)) as places_excluded,
        bool_and(is_finest) as is_finest,
        {{ first_reason(
            'min(reason)',
            reason_if('count(*) + coalesce(max(len(places_excluded)), 0) < members_total', 'absent place')
        ) }} as lacking
    from {{ ref('estimate_parts') }}
    group by estimate_id, analysis, {{ population_key() }}, members_total
),

fits as (
    select dataset, analysis, subgroup, max(place_groups) as place_groups from {{ ref('pgw_panels') }}
    group by all
)

select
    grouped.*,
    dense_rank() over (order by dataset, analysis, geo, subgroup, grouped.year_start, grouped.year_end) as pair_id,
    fits.place_groups,
    places.geo_level,
    settings.method,
    settings.cause_list,
    settings.is_all_cause,
    settings.uses_coefficients,
    settings.uses_prevalence,
    settings.fits_risks,
    settings.standard_population,
    ages.youngest,
    ages.oldest
from grouped
left join fits using (dataset, analysis, subgroup)
inner join {{ ref('analysis_ages') }} as ages using (dataset, analysis)
inner join {{ ref('analysis_settings') }} as settings using (dataset, analysis)
inner join {{ ref('place_levels') }} as places using (dataset, geo)
