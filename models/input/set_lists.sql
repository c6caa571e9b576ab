-- One row per set of coefficients or risks and each cause list that has all its causes. A set prefers the list of
-- its own name, then the lists that are shown by default, and of those the shortest.
with lists as (
    select
        dataset, cause_list,
        list(distinct cause) || ['other_causes'] as causes,
        bool_or(is_shown_by_default is not false) as is_shown_by_default
    from {{ ref('cause_lists') }}
    where not starts_with(cause_list, {{ list_of_entry("''") }})
    group by all
),

sets as (
    select dataset, set_name, true as has_coefficients, list(distinct cause) as causes
    from {{ reference_sets('coefficients') }}
    group by all
    union all
    select dataset, set_name, false as has_coefficients, list(distinct cause) as causes
    from {{ ref('risk_sets') }}
    group by all
)

select
    dataset,
    sets.set_name,
    sets.has_coefficients,
    lists.cause_list,
    row_number() over (
        partition by dataset, sets.set_name, sets.has_coefficients
        order by lists.cause_list != sets.set_name, not lists.is_shown_by_default, len(lists.causes), lists.cause_list
    ) as preference
from sets
inner join lists using (dataset)
where list_has_all(lists.causes, sets.causes)
