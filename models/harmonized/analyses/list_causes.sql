-- One row per dataset, cause list and cause that the list names.
{% set chapters = {
    'cancers': ['C00', 'D48', '140', '239'],
    'cardiovascular': ['I00', 'I99', '390', '459'],
    'respiratory': ['J00', 'J99', '460', '519']
} %}

with ranges as (
    {{ code_ranges(ref('cause_lists'), 'codes') }}
),

-- The long lists that are not shown by default are counted only where an analysis asks for them.
lists_in_use as (
    select dataset, cause_list from {{ ref('cause_lists') }}
    where is_shown_by_default is not false
    union
    select dataset, cause_list from {{ ref('analysis_settings') }}
    union
    select dataset, {{ list_of_entry('unnest(not_attributed)') }} as cause_list from {{ ref('analysis_settings') }}
)

select
    row_number() over (order by dataset, cause_list, cause)::integer as cause_id,
    dataset,
    cause_list,
    cause,
    coalesce(min(label), upper(cause[1]) || replace(cause[2:], '_', ' ')) as label,
    min(evidence) as evidence,
    -- A cause that is given no group takes that of the chapter which holds all its codes.
    case
        when min(cause_group) is not null then min(cause_group)
        {% for name, (first, last, first_number, last_number) in chapters.items() %}
            when
                bool_and(
                    low >= {{ code_position("if(code_system = 'icd10', '%s', '%s')" % (first, first_number), 0) }}
                    and high <= {{ code_position("if(code_system = 'icd10', '%s', '%s')" % (last, last_number), 9) }}
                ) filter (where code_system != 'icd7')
                then '{{ name }}'
        {% endfor %}
        else 'other'
    end as cause_group,
    if(count(distinct sex) = 1 and count(sex) = count(*), min(sex), null) as only_sex,
    count(lists_in_use.cause_list) > 0 as is_in_use
from ranges
left join lists_in_use using (dataset, cause_list)
group by dataset, cause_list, cause
