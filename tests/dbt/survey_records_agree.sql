-- The files of person records fit together, and have what the analyses adjust for. No message shows a person.
with files as (
    select files.*, names.file_name, files.format = 'NHANES demographics' as is_nhanes
    from {{ ref('loaded_files') }} as files
    inner join {{ file_names() }} as names using (file_id)
    where list_has_any(files.roles, ['people', 'smoking_answers', 'linked_deaths'])
),

{% set parts = {'smoking_answers': 'SMQ file', 'linked_deaths': 'linked mortality file'} %}

records as not materialized (
    {% for role in ['people', 'smoking_answers', 'linked_deaths'] %}
        select dataset, file_id, line, person, '{{ role }}' as kind from {{ loaded(role) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

repeats as (
    select min(file_id) as first_file, max(file_id) as file_id, arg_max(line, file_id) as line
    from records
    where person is not null
    group by dataset, kind, person
    having count(*) > 1
),

repeated as (
    select first_file, file_id, min(line) as line from repeats
    group by all
),

copies as (
    select min(file_id) as first_file, max(file_id) as file_id from files
    group by dataset, sha256, member
    having count(*) > 1
),

nhanes as (
    select people.* from {{ loaded('people') }} as people
    inner join files using (file_id)
    where files.is_nhanes
),

rounds as (
    select
        dataset, file_id, geo, year_start, year_end, covariates,
        count(weight) > 0 as is_weighted,
        count(follow_up_years) > 0 as has_follow_up
    from {{ loaded('people') }}
    group by all
),

surveys as (
    select
        rounds.*,
        files.file_name,
        (files.is_nhanes, files.format, rounds.is_weighted) as kind,
        rounds.has_follow_up
        or (files.is_nhanes and rounds.dataset in (select links.dataset from {{ loaded('linked_deaths') }} as links))
            as is_followed
    from rounds
    inner join files using (file_id)
),

pools as (
    select dataset, arg_min(file_name, (kind, file_name)) as one, arg_max(file_name, (kind, file_name)) as other
    from surveys
    where is_followed
    group by dataset
    having count(distinct kind) > 1
    union
    select dataset, arg_min(file_name, (kind, file_name)) as one, arg_max(file_name, (kind, file_name)) as other
    from surveys
    where geo is not null and year_start is not null
    group by dataset, geo, year_start, year_end
    having count(distinct kind) > 1
),

covariates as (
    select dataset, file_name, json_keys(min(covariates)) as names from surveys
    where is_followed
    group by all
),

problems as (
    select
        files.file_name || ', record ' || repeated.line || ': the person is also in ' || firsts.file_name
        || '. Keep each person once, or give different people different ids.' as message
    from repeated
    anti join copies using (file_id)
    inner join files using (file_id)
    inner join files as firsts on repeated.first_file = firsts.file_id
    union all
    select files.file_name || ' is a copy of ' || firsts.file_name || '. Keep one.' as message
    from copies
    inner join files using (file_id)
    inner join files as firsts on copies.first_file = firsts.file_id
    {% for role, name in parts.items() %}
        union all
        select
            file_name || ': ' || count(*) || ' of its adults are in no {{ name }}. Add the whole {{ name }} of '
            || {{ year_label() }} || ', or remove that cycle.' as message
        from nhanes
        anti join {{ loaded(role) }} using (dataset, person)
        inner join files using (dataset, file_id)
        -- With no linked file at all, the survey gives prevalence alone.
        where nhanes.age >= 20
            {% if role == 'linked_deaths' %}
                and dataset in (select links.dataset from {{ loaded(role) }} as links)
            {% endif %}
        group by file_name, year_start, year_end
        union all
        select
            file_name || ': ' || count(*) || ' of its people are in no DEMO file. Add the whole DEMO file of its '
            || 'cycle, or remove that cycle.' as message
        from {{ loaded(role) }}
        anti join nhanes using (dataset, person)
        inner join files using (file_id)
        group by file_name
    {% endfor %}
    union all
    select
        one || ' and ' || other || ' would be pooled, but their weights are not of one survey. '
        || 'Put each survey in a dataset of its own.' as message
    from pools
    union all
    select
        dataset || '/dataset.yml: analysis ' || wanted.analysis || ' adjusts for ' || wanted.name || ', which is no '
        || 'covariate of ' || min(covariates.file_name) || '. Its covariates are: '
        || coalesce(nullif(array_to_string(arg_min(covariates.names, covariates.file_name), ', '), ''), 'none')
        || '. Add a column of at most 60 categories, or change `adjust_for`.' as message
    from (select dataset, analysis, unnest(adjust_for) as name from {{ loaded('analyses') }}) as wanted
    inner join covariates using (dataset)
    where not list_contains(covariates.names, wanted.name)
    group by dataset, wanted.analysis, wanted.name
)

{{ stop_on('problems') }}
