-- One row per analysis, sex and cause that the analysis counts apart.
with analyses as (
    select * from {{ ref('analysis_runs') }}
),

sexes as (
    select unnest(['female', 'male']) as sex
),

listed as (
    select
        dataset, analyses.analysis, analyses.model, list_causes.cause, sexes.sex,
        analyses.model is not null
        or (analyses.needs_every_cause and not analyses.fits_risks)
        or (analyses.takes_lung_cancer_from_its_rate and list_causes.cause = 'lung_cancer') as needs_no_published_value
    from analyses
    inner join {{ ref('list_causes') }} as list_causes using (dataset, cause_list)
    cross join sexes
    where list_causes.only_sex is null or list_causes.only_sex = sexes.sex
),

with_values as (
    select dataset, analyses.analysis, sets.cause, sets.sex
    from analyses
    inner join {{ reference_sets('coefficients') }} as sets using (dataset)
    where sets.set_name = analyses.coefficients
    union
    select dataset, analyses.analysis, sets.cause, sets.sex
    from analyses
    inner join {{ ref('risk_sets') }} as sets using (dataset)
    where sets.set_name = analyses.relative_risks
)

select dataset, analysis, cause, sex
from listed
where needs_no_published_value
union
select dataset, analysis, cause, sex
from listed
semi join with_values using (dataset, analysis, cause, sex)
union
select dataset, analysis, cause, sex
from with_values
where cause = 'other_causes'
union
select dataset, analyses.analysis, counted.cause, sexes.sex
from analyses
cross join sexes
cross join (select unnest(['lung_cancer', 'other_causes']) as cause) as counted
where analyses.fits_risks and (counted.cause = 'other_causes' or not analyses.is_all_cause)
union
-- With only lung cancer named, the regression is for all other causes together.
select dataset, analysis, 'other_causes' as cause, sex
from listed
where model is not null
group by all
having bool_and(listed.cause = 'lung_cancer')
