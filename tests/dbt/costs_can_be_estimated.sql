-- What a dataset says about productivity, scenarios and second-hand smoke can be used.
with productivity as (
    select dataset, set_name, sex, min(age) as first_age from {{ reference_sets('productivity') }}
    group by all
),

wanted as (
    select dataset, productivity as set_name from {{ loaded('datasets') }}
    where productivity is not null
),

youngest as (
    select dataset, min(weights.age_at_death) as age
    from {{ ref('age_weights') }} as weights
    inner join {{ ref('study_populations') }} using (study_id)
    group by all
),

first_ages as (
    select dataset, set_name, max(first_age) as first_age from productivity semi join wanted using (dataset, set_name)
    group by all
    union all
    select dataset, 'the standard life table' as set_name, min(age) as first_age from {{ loaded('life_tables') }}
    group by all
),

by_cause as (
    select dataset, file_id, cause from {{ loaded('second_hand_risks') }}
    union
    select dataset, file_id, cause from {{ loaded('quitting_curves') }}
),

problems as (
    select
        dataset || '/dataset.yml has `productivity: ' || wanted.set_name || '`, which does not exist. Choose from '
        || string_agg(distinct available.set_name, ', ' order by available.set_name)
        || ', or add a CSV of that name with the columns age and value.' as message
    from wanted
    anti join productivity using (dataset, set_name)
    inner join productivity as available using (dataset)
    group by dataset, wanted.set_name
    union all
    select
        dataset || ': ' || set_name || ' starts at age ' || first_ages.first_age::integer
        || ', but deaths are valued from age ' || youngest.age || '. Add younger ages to its file.' as message
    from first_ages
    inner join youngest using (dataset)
    where first_ages.first_age > youngest.age
    union all
    select file_name || ' has the cause ' || cause || ', which no cause list has. Check its spelling.' as message
    from by_cause
    anti join {{ ref('list_causes') }} using (dataset, cause)
    inner join {{ file_names() }} as files using (file_id)
    union all
    select distinct
        dataset || '/dataset.yml has `scenarios`, which need an analysis by the method prevalence, and none ran. '
        || 'Add a file of smoking prevalence and such an analysis, or remove the scenarios.' as message
    from {{ loaded('scenarios') }}
    where is_named and dataset not in (
            select estimates.dataset from {{ ref('estimates') }} as estimates
            where estimates.uses_prevalence
        )
)

{{ stop_on('problems') }}
