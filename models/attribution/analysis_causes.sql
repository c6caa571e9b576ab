with analyses as (
    select * from {{ ref('analysis_settings') }}
),

sexes as (
    select unnest(['female', 'male']) as sex
),

listed as (
    select dataset, analysis, method, model, cause, sex
    from analyses
    inner join {{ ref('list_causes') }} using (dataset, cause_list)
    cross join sexes
    where only_sex is null or only_sex = sex
),

with_values as (
    select dataset, analysis, cause, sex
    from analyses
    inner join {{ ref('coefficient_sets') }} using (dataset)
    where set_name = coefficients
    union
    select dataset, analysis, cause, sex
    from analyses
    inner join {{ ref('relative_risks') }} using (dataset)
    where set_name = relative_risks
)

select dataset, analysis, cause, sex
from listed
where model is not null or method = 'peto_lopez' or (method = 'pgw' and cause = 'lung_cancer')
union
select dataset, analysis, cause, sex
from listed
semi join with_values using (dataset, analysis, cause, sex)
union
select dataset, analysis, cause, sex
from with_values
where cause = 'other_causes'
union
-- With only lung cancer named, the regression is for all other causes together.
select dataset, analysis, 'other_causes' as cause, sex
from listed
where model is not null
group by all
having bool_and(listed.cause = 'lung_cancer')
