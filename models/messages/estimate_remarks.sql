-- One row per estimate, and per pair of estimates for both sexes, with its cautions and what makes it approximate.
-- A sum of places has those of all its parts.
with parts as (
    select parts.study_id, parts.is_covered, 'one sex' as result, estimate_id as id
    from {{ ref('estimate_parts') }} as parts
    union all
    select parts.study_id, parts.is_covered, 'both sexes' as result, estimates.pair_id as id
    from {{ ref('estimate_parts') }} as parts
    inner join {{ ref('estimates') }} as estimates using (estimate_id)
),

studies as (
    select
        study_id,
        bool_or(has_wide_ages) as has_wide_ages,
        bool_or(has_near_codes) as has_near_codes,
        bool_or(is_from_margins) as is_from_margins
    from {{ ref('attributed_cells') }}
    where is_approximate
    group by study_id
),

approximations as (
    select
        result, id,
        concat_ws(
            ', ',
            {{ reason_if('bool_or(studies.has_wide_ages)', 'wide age groups') }},
            {{ reason_if('bool_or(studies.has_near_codes)', 'near groups of cause codes') }},
            {{ reason_if('bool_or(studies.is_from_margins)', 'smoking figures that are not by both sex and age') }}
        ) as approximations
    from parts
    inner join studies using (study_id)
    group by result, id
),

borrowed as (
    select distinct parts.result, parts.id, borrowings.* exclude (study_id)
    from parts
    inner join {{ ref('borrowings') }} as borrowings using (study_id)
    where parts.is_covered and borrowings.borrowed is not null
),

cautions as (
    select
        result, id,
        'The estimate rests on '
        || string_agg(borrowed, '. It also rests on ' order by position, borrowed)
        filter (where setting != 'productivity')
        || '.' as caution,
        'The value of production rests on ' || min(borrowed) filter (where setting = 'productivity') || '.'
            as productivity_caution
    from borrowed
    group by result, id
)

select * from approximations full join cautions using (result, id)
