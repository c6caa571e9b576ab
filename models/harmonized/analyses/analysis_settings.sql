-- One row per analysis, with its cause list and the other settings that the user left implied.
with followed as (
    select distinct dataset from {{ ref('survey_people') }}
    where follow_up_years is not null
),

surveys as (
    select dataset, count(former_share) > 0 as has_former
    from {{ smoking_surveys() }}
    group by all
),

beyond_the_west as (
    select distinct dataset
    from {{ ref('place_countries') }}
    semi join {{ ref('death_series') }} using (dataset, geo)
    semi join surveys using (dataset)
    where not is_rich_western
),

-- Two of the default analyses are for few datasets, and the others are not told that they were skipped.
analyses as (
    select analyses.* exclude (file_id)
    from {{ loaded('analyses') }} as analyses
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    where
        case
            when analyses.is_named or analyses.analysis = datasets.lead_analysis then true
            when analyses.fits_risks then dataset in (select followed.dataset from followed)
            when analyses.cigarettes_per_day is not null
                then dataset in (select beyond.dataset from beyond_the_west as beyond)
            else true
        end
),

supplied as (
    select distinct dataset, set_name as reference from {{ loaded('impact_ratios') }}
),

own_risks as (
    select distinct dataset, set_name as relative_risks from {{ loaded('relative_risks') }}
),

fitting_lists as (
    select dataset, analyses.analysis, arg_min(sets.cause_list, sets.preference) as cause_list
    from analyses
    inner join {{ ref('set_lists') }} as sets using (dataset)
    where
        sets.set_name = coalesce(analyses.coefficients, analyses.relative_risks)
        and sets.has_coefficients = analyses.uses_coefficients
        and sets.cause_list = coalesce(analyses.causes, sets.cause_list)
    group by all
)

select
    analyses.* exclude (former_smokers, uses_lung_rate, cigarettes_per_day, period_years),
    if(own_risks.relative_risks is null, analyses.cigarettes_per_day, null) as cigarettes_per_day,
    datasets.withhold_below,
    datasets.pooled_years,
    greatest(analyses.period_years, datasets.pooled_years) as period_years,
    if(analyses.model is not null or analyses.fits_risks, coalesce(analyses.causes, 'basic'), fitting_lists.cause_list)
        as cause_list,
    analyses.fits_risks and analyses.causes is null as is_all_cause,
    case
        when analyses.uses_prevalence then coalesce(analyses.former_smokers, surveys.has_former)
        when analyses.fits_risks then true
    end as former_smokers,
    analyses.takes_supplied_ratios and supplied.reference is not null as has_supplied_ratios,
    analyses.uses_lung_rate and not has_supplied_ratios as uses_lung_rate
from analyses
inner join {{ loaded('datasets') }} as datasets using (dataset)
left join fitting_lists using (dataset, analysis)
left join surveys using (dataset)
left join supplied using (dataset, reference)
left join own_risks using (dataset, relative_risks)
