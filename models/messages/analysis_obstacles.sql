-- One row per analysis that can use no population, with the obstacle in words and what to do about it.
with populations as (
    select * from {{ ref('analysis_populations') }}
    where obstacle is distinct from 'excluded'
    qualify count(obstacle) over (partition by dataset, analysis) = count(*) over (partition by dataset, analysis)
),

with_lung as (
    select distinct countable.population_id
    from {{ ref('countable_causes') }} as countable
    inner join {{ ref('list_causes') }} as list_causes using (cause_id)
    where list_causes.cause = 'lung_cancer'
),

-- What the populations with lung cancer are, and those with all causes, in case the two never meet.
{% set keys = {'subgroups': 'subgroup', 'places': 'geo', 'years': year_label(), 'sexes': 'sex'} %}
{% set advice = {'subgroups': 'subgroups, by race or not by race'} %}

contents as (
    select
        populations.dataset,
        populations.analysis,
        {% for name, key in keys.items() %}
            list_sort(list_distinct(list({{ key }}) filter (where with_lung.population_id is not null)))
                as lung_{{ name }},
            list_sort(list_distinct(list({{ key }}) filter (where populations.obstacle != 'no total')))
                as total_{{ name }},
        {% endfor %}
        bool_or(populations.obstacle = 'no population') as lacks_only_population,
        -- The latest population with all causes stands for the rest.
        arg_max(population_id, (populations.year_end, population_id)) filter (where populations.obstacle = 'no causes')
            as population_id
    from populations
    left join with_lung using (population_id)
    group by all
),

countable as (
    select distinct population_id, cause_id from {{ ref('countable_causes') }}
),

lacking_causes as (
    select dataset, analysis, population_id, cause, list_causes.cause_id
    from contents
    inner join {{ ref('analysis_settings') }} using (dataset, analysis)
    inner join {{ ref('populations') }} using (dataset, population_id)
    inner join {{ ref('analysis_causes') }} using (dataset, analysis, sex)
    inner join {{ ref('list_causes') }} as list_causes using (dataset, cause_list, cause)
    anti join countable using (population_id, cause_id)
),

mixed_groups as (
    select cause_map.cause_id, min(codes.cause) as codes
    from {{ ref('cause_map') }} as cause_map
    inner join {{ loaded('death_causes') }} as codes using (code_id)
    where not cause_map.is_within
    group by all
),

causes as (
    select
        dataset,
        analysis,
        {{ some_names('lacking_causes.cause') }} as names,
        first(
            'The files count ' || lacking_causes.cause || ' together with other causes, as '
            || left(mixed_groups.codes, 40)
            order by lacking_causes.cause != 'lung_cancer', lacking_causes.cause
        ) filter (where mixed_groups.codes is not null) as mixed
    from lacking_causes
    left join mixed_groups using (cause_id)
    group by all
),

revisions as (
    select
        dataset, cause_list,
        list(distinct code_system) as code_systems,
        {{ revision_names('code_system') }} as names
    from {{ ref('cause_lists') }}
    group by all
),

unread as (
    select dataset, min(file || ' ' || unread_causes) as advice from {{ ref('loaded_files') }}
    group by all
),

coded_in as (
    select population_id, max(code_system) as code_system from {{ ref('tabulations') }}
    where code_system != 'name'
    group by all
)

select
    dataset,
    analysis,
    case
        when contents.lacks_only_population
            then 'it needs a population for the years and places of the deaths. Add a file with one'
        when contents.total_places is null
            then
                'it needs deaths from all causes, not from some causes alone. '
                || 'Export the same table with no cause chosen'
        {% for name in keys %}
            when not list_has_any(contents.lung_{{ name }}, contents.total_{{ name }})
                then 'lung cancer is given for the {{ name }} ' || array_to_string(contents.lung_{{ name }}[:4], ', ')
                    || ', but all causes for ' || array_to_string(contents.total_{{ name }}[:4], ', ')
                    || '. Export both for the same {{ advice.get(name, name) }}'
        {% endfor %}
        when cause_list = 'basic'
            then 'it needs lung cancer deaths apart from other deaths. '
                || coalesce(causes.mixed || '. ', '') || 'Export C33-C34 (162 before ICD-10) alone'
        when not list_contains(revisions.code_systems, coded_in.code_system)
            then 'the deaths are coded in ICD-' || coded_in.code_system[4:] || ', and the list ' || cause_list
                || ' has codes for ' || revisions.names || ' only. Add later years, or a cause list of your own'
        else
            'it needs deaths by the causes of the list ' || cause_list || coalesce(', and lacks ' || causes.names, '')
            || '. ' || coalesce(causes.mixed || '. ', '')
            || coalesce(unread.advice, 'Export all deaths by single ICD code')
    end as description
from contents
inner join {{ ref('analysis_settings') }} using (dataset, analysis)
left join causes using (dataset, analysis)
left join revisions using (dataset, cause_list)
left join unread using (dataset)
left join coded_in using (population_id)
