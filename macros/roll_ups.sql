{#
    Which of the places in `present` (dataset, geo and `keys`) each place adds up.

    A place that is present is its own only member. Any other place adds up the highest present places
    beneath it, so nothing counts twice. members_missing counts what those leave out, at the depth of
    the deepest member: nine divisions make a whole country, as do 51 states.
    Gives dataset, `keys`, geo, member, members_missing and the list places_missing.
#}
{% macro roll_up_members(present, keys) -%}
    {%- set group_key = 'dataset, ' ~ keys -%}
    with ancestry as (
        select * from {{ ref('place_ancestry') }}
    ),

    links as (
        select distinct {{ group_key }}, geo as member, ancestor, depth
        from {{ present }}
        inner join ancestry using (dataset, geo)
    ),

    hidden as (
        select {{ group_key }}, below.member, above.ancestor
        from (select {{ group_key }}, member, ancestor as middle from links where depth > 0) as below
        inner join (select {{ group_key }}, member as middle, ancestor from links) as above
            using ({{ group_key }}, middle)
    ),

    members as (
        select * from links anti join hidden using ({{ group_key }}, member, ancestor)
    ),

    expected as (
        select {{ group_key }}, ancestor, ancestry.geo
        from (select {{ group_key }}, ancestor, max(depth) as deepest from members group by all) as sums
        inner join ancestry using (dataset, ancestor)
        where depth = deepest or (is_leaf and depth < deepest)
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
    Places with no parent are one family, unless they are countries.
#}
{% macro place_families() -%}
    (
        select
            dataset,
            geo,
            coalesce(
                string_agg(distinct parents.parent, chr(10) order by parents.parent),
                if(places.geo_level = 'country', geo, '')
            ) as family
        from {{ ref('place_levels') }} as places
        left join {{ ref('place_parents') }} as parents using (dataset, geo)
        group by dataset, geo, places.geo_level
    )
{%- endmacro %}
