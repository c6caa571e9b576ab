{#
    Which of the places in `present` (dataset, geo and `keys`) each place adds up.

    A place that is present is its own only member. Any other place adds up the highest present places
    beneath it, so nothing counts twice. members_missing counts what those leave out, at the depth of
    the deepest member: nine divisions make a whole country, as do 51 states.
    Gives dataset, `keys`, geo, member, members_missing and the list places_missing.
#}
{% macro roll_up_members(present, keys, is_usable='true') -%}
    {%- set group_key = 'dataset, ' ~ keys -%}
    with ancestry as (
        select * from {{ ref('place_ancestry') }}
    ),

    passed_over as (
        select {{ group_key }}, geo, unnest(held_by) as ancestor from {{ passed_over(present, keys, is_usable) }}
    ),

    links as (
        select distinct {{ group_key }}, geo as member, ancestor, depth, is_summed
        from {{ present }}
        inner join ancestry using (dataset, geo)
        anti join passed_over using ({{ group_key }}, geo, ancestor)
    ),

    hidden as (
        select {{ group_key }}, below.member, above.ancestor
        from (select {{ group_key }}, member, ancestor as middle from links where depth > 0) as below
        inner join (select {{ group_key }}, member as middle, ancestor from links where is_summed) as above
            using ({{ group_key }}, middle)
    ),

    members as (
        select * from links anti join hidden using ({{ group_key }}, member, ancestor)
        where is_summed
    ),

    with_summed_parts as (
        select distinct dataset, ancestor as geo from ancestry
        where is_summed and depth > 0
    ),

    expected as (
        select {{ group_key }}, ancestor, geo
        from (select {{ group_key }}, ancestor, max(depth) as deepest from members group by all) as sums
        inner join ancestry using (dataset, ancestor)
        anti join passed_over using ({{ group_key }}, geo, ancestor)
        left join with_summed_parts using (dataset, geo)
        where is_summed and (depth = deepest or (with_summed_parts.geo is null and depth < deepest))
    ),

    covered as (
        select {{ group_key }}, members.ancestor, beneath.geo
        from members
        inner join (select dataset, ancestor as member, geo from ancestry) as beneath using (dataset, member)
    ),

    missing as (
        select {{ group_key }}, ancestor, count(*) as members_missing, list(geo) as places_missing
        from expected
        anti join covered using ({{ group_key }}, ancestor, geo)
        group by all
    )

    select {{ group_key }}, ancestor as geo, member, coalesce(members_missing, 0) as members_missing, places_missing
    from members
    left join missing using ({{ group_key }}, ancestor)
{%- endmacro %}

{#
    A place may be divided in two ways, as Connecticut is into counties and into planning regions. For each value of
    `keys`, the division that is most fully in `present` stands for it. This gives the places of the other divisions:
    dataset, `keys`, geo, and the list `held_by` of the places that hold both ways.
#}
{% macro passed_over(present, keys, is_usable='true') -%}
    {%- set group_key = 'dataset, ' ~ keys -%}
    (
        with divisions as (
            select * from {{ of_datasets('divisions') }}
        ),

        given as (
            select {{ group_key }}, geo, bool_or({{ is_usable }}) as can_be_used
            from {{ present }}
            semi join divisions using (dataset)
            group by all
        ),

        places as (
            select *
            from (select distinct {{ group_key }} from given) as periods
            inner join divisions using (dataset)
            left join given using ({{ group_key }}, geo)
        ),

        chosen as (
            select {{ group_key }}, whole, division
            from places
            group by {{ group_key }}, whole, division
            qualify 1 = row_number() over (
                partition by {{ group_key }}, whole
                order by
                    count(distinct piece) filter (where can_be_used) / count(distinct piece) desc,
                    count(distinct piece) filter (where can_be_used is not null) / count(distinct piece) desc,
                    division
            )
        )

        select distinct {{ group_key }}, geo, held_by
        from places
        anti join (select * from places semi join chosen using ({{ group_key }}, whole, division)) as kept
            using ({{ group_key }}, whole, geo)
    )
{%- endmacro %}

{# The rows of one of the lists that `loading/geography` makes for each dataset. #}
{% macro of_datasets(name) -%}
    (select dataset, unnest(item) from (select dataset, unnest({{ name }}) as item from {{ ref('loaded_files') }}))
{%- endmacro %}

{# The cells of every area: those of places with rows of their own, and their sums over places. #}
{% macro area_cells() -%}
    (
        select own.area_id, cells.* exclude (population_id, is_sum_of_causes, guessed_share)
        from {{ ref('cells') }} as cells
        inner join (select area_id, parts[1] as population_id from {{ ref('areas') }} where not is_roll_up) as own
            using (population_id)
        union all by name
        select * from {{ ref('rolled_up_cells') }}
    )
{%- endmacro %}

{#
    Each place with its `family`: the places that have the very same parents, so that every roll-up holds whole families.
    Places with no parent are one family, unless they are countries. Each division of a place is a family apart.
#}
{% macro place_families() -%}
    (
        select
            dataset,
            geo,
            coalesce(
                string_agg(distinct parents.parent, chr(10) order by parents.parent)
                filter (where parents.is_summed or places.geo_level != 'country'),
                if(places.geo_level = 'country', geo, '')
            ) || coalesce(chr(10) || min(divisions.division), '') as family
        from {{ ref('place_levels') }} as places
        left join {{ ref('place_parents') }} as parents using (dataset, geo)
        left join {{ of_datasets('divisions') }} as divisions using (dataset, geo)
        group by dataset, geo, places.geo_level
    )
{%- endmacro %}
