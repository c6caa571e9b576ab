-- One row per dataset, cause list, cause and ICD revision, with its codes.
with listed as (
    select * from {{ reference_sets('cause_lists') }}
),

analyses as (
    select * from {{ loaded('analyses') }}
),

lung as (
    select * exclude (set_name)
    from {{ ref('shipped_cause_lists') }}
    where set_name = 'basic'
),

-- The indirect methods set lung cancer apart, whether or not the user's list does.
lacking_lung as (
    select dataset, listed.set_name, listed.code_system
    from listed
    inner join analyses using (dataset)
    where
        analyses.method in ('pgw', 'peto_lopez')
        and listed.set_name in (analyses.causes, analyses.coefficients, analyses.relative_risks)
    group by all
    having not bool_or(listed.cause = 'lung_cancer')
),

completed as (
    select * from listed
    union all by name
    select lacking_lung.dataset, lacking_lung.set_name, lung.*
    from lacking_lung
    inner join lung using (code_system)
)

select * exclude (set_name), set_name as cause_list
from completed
