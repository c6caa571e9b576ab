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
        analyses.takes_lung_cancer_from_its_rate
        and listed.set_name in (analyses.causes, analyses.coefficients, analyses.relative_risks)
    group by all
    having not bool_or(listed.cause = 'lung_cancer')
),

-- Each entry of `not_attributed` is counted under a list of its own, whatever lists the analysis is run on.
not_attributed as (
    select distinct dataset, unnest(not_attributed) as entry from analyses
),

set_apart as (
    select
        dataset, {{ list_of_entry('entry') }} as set_name, false as is_shown_by_default,
        lower(entry) as cause, entry as label, 'icd10' as code_system, entry as codes
    from not_attributed
    where entry != lower(entry)
    union all by name
    select listed.* replace ({{ list_of_entry('entry') }} as set_name, false as is_shown_by_default)
    from listed
    inner join not_attributed on listed.dataset = not_attributed.dataset and listed.cause = not_attributed.entry
    -- A name takes the codes of the first list that has it, the dataset's own lists before the shipped ones.
    qualify rank() over (
            partition by listed.dataset, listed.cause order by listed.is_shown_by_default is not null, listed.set_name
        ) = 1
),

completed as (
    select * from listed
    union all by name
    select * from set_apart
    union all by name
    select lacking_lung.dataset, lacking_lung.set_name, lung.*
    from lacking_lung
    inner join lung using (code_system)
)

select * exclude (set_name), set_name as cause_list
from completed
