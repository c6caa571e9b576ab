-- One row per analysis and note on what it left out or assumed, with the note's place in the list.
with analyses as (
    select * from {{ ref('analysis_settings') }}
    semi join {{ ref('estimates') }} using (dataset, analysis)
),

populations as (
    select populations.*, analyses.cause_list
    from {{ ref('analysis_populations') }} as populations
    inner join analyses using (dataset, analysis)
),

revisions as (
    select dataset, cause_list, {{ revision_names('code_system') }} as names from {{ ref('cause_lists') }}
    group by all
),

totals as (
    select * from {{ ref('totals_with_intervals') }}
),

survey_fits as (
    select * from {{ ref('survey_regressions') }}
),

estimated as (
    select study_id from {{ ref('estimate_parts') }}
    where is_covered
)

select dataset, analysis, 1 as position, 'years and places without deaths from all causes are left out' as note
from populations
where obstacle = 'no total'
union
select
    dataset, populations.analysis, 2 as position,
    'years and places that lack '
    || if(cause_list = 'basic', 'lung cancer', 'the causes of ' || cause_list || ' (' || revisions.names || ')')
    || ' are left out' as note
from populations
left join revisions using (dataset, cause_list)
where populations.obstacle = 'no causes'
union
select dataset, analysis, 3 as position, 'years and places without a population are left out' as note
from populations
where obstacle = 'no population'
union
select dataset, analysis, 4 as position, 'some causes cannot be counted, so totals are too low' as note
from populations
where obstacle is null and not has_every_cause
union
select
    dataset, analysis, 5 as position,
    'some deaths are left out (' || {{ some_names('reason') }} || '), as deaths_left_out lists' as note
from {{ ref('estimate_holes') }}
inner join {{ ref('estimates') }} using (estimate_id)
semi join (
    select estimate_id from totals
    where reason is not null and grouped_by = 'all causes'
) as incomplete using (estimate_id)
where reason != 'absent place'
group by dataset, analysis
union
select
    dataset, analyses.analysis, 6 as position,
    'the population in ' || {{ some_names('files.file') }} || ' was read as person-years of the whole period '
    || '(if it is the mean, set `population_is: mean`)' as note
from analyses
inner join {{ ref('loaded_files') }} as files using (dataset)
where files.assumes_person_years
group by dataset, analyses.analysis
union
select
    dataset, analysis, 7 as position,
    'many places have too few deaths for a reliable estimate, which also biases their sums, so set '
    || '`lung_rates: smoothed`' as note
from totals
inner join analyses using (dataset, analysis)
-- Countries are never smoothed toward each other.
where
    totals.grouped_by = 'all causes' and totals.is_finest and totals.geo_level != 'country'
    and analyses.uses_lung_rate and lung_rates = 'observed'
group by dataset, analysis
having count(distinct totals.geo) > 1 and avg((not totals.is_reliable)::integer) > 0.25
union
select dataset, analysis, 8 as position, 'some risks rest on few deaths or PSUs, as survey_risks shows' as note
from survey_fits
where not is_reliable
union
select dataset, analysis, 9 as position, 'some strata have one PSU, so standard errors err on the high side' as note
from survey_fits
where has_lone_psu
union
select dataset, analysis, 10 as position, 'the fit leaves out people with a blank covariate' as note
from survey_fits
where has_unknown_covariates
union
select
    dataset, analysis, 11 as position,
    'the data and reference values cover only ages ' || {{ age_label('ages.youngest', 'ages.oldest') }} as note
from analyses
inner join {{ ref('analysis_ages') }} as ages using (dataset, analysis)
where ages.youngest > analyses.age_start or ages.oldest < analyses.age_end
union
select dataset, analysis, 12 as position, 'years and places without a survey, fit or usable ages are left out' as note
from {{ ref('study_populations') }}
semi join analyses using (dataset, analysis)
anti join estimated using (study_id)
where is_usable
union
select
    dataset, analysis, 13 as position,
    'scenarios start from today''s smoking, so they need a survey within two years of the latest period' as note
from analyses
semi join {{ loaded('scenarios') }} as scenarios on analyses.dataset = scenarios.dataset and scenarios.is_named
anti join (
    select estimates.dataset, estimates.analysis
    from {{ ref('estimates') }} as estimates
    semi join {{ ref('quitting_cells') }} using (estimate_id)
) as with_scenario using (dataset, analysis)
where analyses.lag_years > 0
union
select
    dataset, analysis, 14 as position,
    'small counts were withheld before the years were pooled, so move `period_years` from the analysis to the dataset'
        as note
from totals
inner join analyses using (dataset, analysis)
where analyses.period_years > analyses.pooled_years and {{ is_mostly_withheld('totals.withheld_share') }}
