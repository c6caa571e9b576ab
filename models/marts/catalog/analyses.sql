-- One row per dataset and analysis, with its settings and whether it ran.
with usable as (
    select dataset, analysis, count(*) filter (where obstacle is null) as populations
    from {{ ref('analysis_populations') }}
    where obstacle is distinct from 'excluded'
    group by all
),

studies as (
    select dataset, analysis, count(surveyed.study_id) > 0 as has_survey
    from {{ ref('study_populations') }}
    left join (select distinct study_id from {{ ref('survey_cells') }}) as surveyed using (study_id)
    where is_usable
    group by all
),

fits as (
    select dataset, analysis, bool_or(status = 'fitted') as has_fit, min(reason) as obstacle
    from {{ ref('pgw_regressions') }}
    group by all
),

survey_fits as (
    select dataset, analysis, count(current_risk) > 0 as has_risks, min(reason) as obstacle
    from {{ ref('survey_regressions') }}
    group by all
),

-- For an analysis with no estimate, the first thing that stood in its way.
skip_reasons as (
    select
        dataset,
        analysis,
        case
            when dataset not in (select series.dataset from {{ ref('death_series') }} as series)
                then 'the dataset has no deaths'
            when usable.populations is null and settings.pooled_years > 1
                then 'no whole period of the dataset''s `period_years` is left after `years`, `subgroup` and `exclude`'
            when usable.populations is null then 'no deaths are left after `years`, `subgroup` and `exclude`'
            when
                settings.uses_prevalence
                and dataset not in (select surveys.dataset from {{ smoking_surveys() }} as surveys)
                then 'it needs a smoking prevalence file'
            when settings.fits_risks and survey_fits.has_risks is null
                then 'it needs person records with follow-up at ages from 35, of the same subgroup as the deaths'
            when not survey_fits.has_risks then 'no risks could be fitted: ' || survey_fits.obstacle
            when usable.populations = 0 then obstacles.description
            when studies.has_survey is null then 'the periods of the deaths do not fit into `period_years`'
            when not fits.has_fit then 'the regression could not be fitted: ' || fits.obstacle
            when not settings.uses_lung_rate and not studies.has_survey
                then 'no survey of the same place, sex and cohort lies within two years of the years wanted'
            when settings.fits_risks
                then 'no age group within `ages` has deaths, a survey with former smokers and risks of its subgroup'
                    || coalesce(' (' || survey_fits.obstacle || ')', '')
            when settings.former_smokers and settings.uses_prevalence
                then 'no age group has both risks and a survey with former smokers (see `former_smokers` and `ages`)'
            else
                'no age group within `ages` has counts and lies within the ages of the reference values. '
                || 'Export five-year or ten-year age groups'
        end as reason
    from {{ ref('analysis_settings') }} as settings
    anti join {{ ref('estimates') }} using (dataset, analysis)
    left join usable using (dataset, analysis)
    left join studies using (dataset, analysis)
    left join {{ ref('analysis_obstacles') }} as obstacles using (dataset, analysis)
    left join fits using (dataset, analysis)
    left join survey_fits using (dataset, analysis)
),

spans as (
    select dataset, analysis, youngest, oldest, min(year_start) as first_year, max(year_end) as last_year
    from {{ ref('estimates') }}
    group by all
),

notes as (
    select dataset, analysis, string_agg(note, '; ' order by position) as notes
    from {{ ref('analysis_notes') }}
    group by all
),

own_sets as (
    select dataset, set_name from {{ loaded('reference_rates') }}
    union
    select dataset, set_name from {{ loaded('impact_ratios') }}
),

own_risks as (
    select distinct dataset, set_name from {{ loaded('relative_risks') }}
)

select
    dataset,
    analysis,
    method,
    if(reason is null, 'ran', 'skipped') as status,
    reason,
    notes,
    case
        when
            (reference = 'cps2' and (dataset, reference) not in (from own_sets))
            or (starts_with(relative_risks, 'peto_lopez') and (dataset, relative_risks) not in (from own_risks))
            then 'The CPS-II figures of this method come from a secondary source, not from Peto et al. (1992).'
    end as caveat,
    is_named,
    is_synthetic,
    first_year as year_start,
    last_year as year_end,
    {{ mart_ages('youngest', 'oldest') }},
    nullif(array_to_string(subgroups, ', '), '') as subgroups,
    nullif(array_to_string(excluded, ', '), '') as excluded,
    nullif(array_to_string(not_attributed, ', '), '') as not_attributed,
    period_years,
    cause_list,
    coefficients,
    model,
    never_smokers,
    relative_risks,
    lag_years,
    former_smokers,
    cigarettes_per_day,
    reference,
    adjust_old_ages,
    excess_risk_share,
    lung_rates,
    standard_population,
    forecast_note
from {{ ref('analysis_settings') }}
inner join {{ loaded('datasets') }} using (dataset)
left join spans using (dataset, analysis)
left join skip_reasons using (dataset, analysis)
left join notes using (dataset, analysis)
left join {{ ref('forecast_notes') }} using (dataset, analysis)
