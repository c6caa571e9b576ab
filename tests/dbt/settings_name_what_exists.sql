-- The sets, places and subgroups that dataset.yml names exist.
with analyses as (
    select *, dataset || '/dataset.yml: analysis ' || analysis as origin from {{ ref('analysis_settings') }}
),

available as (
    select dataset, 'coefficients' as setting, set_name from {{ reference_sets('coefficients') }}
    union
    select dataset, 'never_smokers' as setting, set_name from {{ ref('never_smoker_rates') }}
    union
    select dataset, 'relative_risks' as setting, set_name from {{ ref('risk_sets') }}
    union
    select dataset, 'relative_risks' as setting, set_name
    from {{ loaded('datasets') }}
    cross join (select distinct set_name from {{ ref('shipped_dose_curves') }}) as curves
    union
    select dataset, 'reference' as setting, set_name from {{ reference_sets('reference_rates') }}
    union
    select dataset, 'reference' as setting, set_name from {{ loaded('impact_ratios') }}
    union
    select dataset, 'standard_population' as setting, set_name from {{ reference_sets('standard_populations') }}
    union
    select dataset, 'causes' as setting, cause_list as set_name from {{ ref('list_causes') }}
),

wanted as (
    unpivot (
        select dataset, origin, coefficients, never_smokers, relative_risks, reference, standard_population, causes
        from analyses
    )
    on coefficients, never_smokers, relative_risks, reference, standard_population, causes
    into name setting value set_name
),

unknown_sets as (
    select * from wanted anti join available using (dataset, setting, set_name)
),

named_places as (
    select dataset, origin || ' excludes' as origin, unnest(excluded) as place from analyses
    union all
    select
        dataset, dataset || '/dataset.yml: gap ' || comparison || ' names' as origin, unnest(places || against) as place
    from {{ loaded('gaps') }}
),

problems as (
    select
        origin || ' has `' || setting || ': ' || unknown_sets.set_name || '`, which does not exist. Choose from '
        || string_agg(available.set_name, ', ' order by available.set_name)
        || ', or add a CSV of that name to the dataset.' as message
    from unknown_sets
    inner join available using (dataset, setting)
    group by origin, setting, unknown_sets.set_name
    union all
    select
        origin || ': no cause list' || coalesce(' named ' || causes, '') || ' has all the causes of '
        || coalesce(coefficients, relative_risks) || '. Add a cause list with their ICD codes.' as message
    from analyses
    anti join unknown_sets using (origin)
    where cause_list is null
    union all
    select origin || ' has ratios supplied directly, so `never_smokers` and `adjust_old_ages` do not apply.' as message
    from analyses
    where has_supplied_ratios and (never_smokers is not null or adjust_old_ages)
    union all
    select origin || ' ' || place || ', which is not a place in this dataset.' as message
    from named_places
    where not exists (
            select 1 from {{ ref('place_levels') }} as places
            where places.dataset = named_places.dataset and lower(places.geo) = lower(named_places.place)
        )
    union all
    select origin || ' has `subgroup: ' || subgroup || '`, for which there are no deaths.' as message
    from (select dataset, origin, unnest(subgroups) as subgroup from analyses) as named
    where not exists (
            select 1 from {{ ref('populations') }} as populations
            where populations.dataset = named.dataset and lower(populations.subgroup) = lower(named.subgroup)
        )
)

{{ stop_on('problems') }}
