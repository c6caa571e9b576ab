{#
    The populations, each with the period that it is published under. A dataset's `period_years` counts periods from the
    first year of its deaths. The last may be short, but a single year left over joins the period before it. Counts that
    straddle two periods cannot be split, and keep their own years.
#}
{% macro populations_in_periods() -%}
    (
        with spans as (
            select
                dataset,
                coalesce(min(year_start) filter (where has_deaths), min(year_start)) as data_start,
                coalesce(max(year_end) filter (where has_deaths), max(year_end)) as data_end
            from {{ ref('populations') }}
            group by dataset
        ),

        dated as (
            select
                populations.*,
                pooled_years > 1 as is_pooled,
                data_start + greatest(least(year_start, data_end - 1) - data_start, 0) // pooled_years * pooled_years
                    as pool_start,
                if(pool_start + pooled_years < data_end, pool_start + pooled_years - 1, data_end) as pool_end,
                is_pooled and year_end <= pool_end as fits
            from {{ ref('populations') }} as populations
            inner join spans using (dataset)
            inner join {{ loaded('datasets') }} using (dataset)
            where not is_pooled or year_start between data_start and data_end
        )

        select
            * exclude (pool_start, pool_end, fits),
            if(fits, pool_start, year_start) as period_start,
            if(fits, pool_end, year_end) as period_end
        from dated
    )
{%- endmacro %}

{# Each population of the files, `member_id`, with its years and the published population that holds it. #}
{% macro period_members() -%}
    (
        select
            pooled.*, members.year_end as member_year_end,
            members.year_end - members.year_start + 1 as member_years
        from (select * exclude (members), unnest(members) as member_id from {{ ref('pooled_populations') }}) as pooled
        inner join {{ ref('populations') }} as members on pooled.member_id = members.population_id
    )
{%- endmacro %}

{# The true counts of every published population, which only `protection/` may read. #}
{% macro true_cells() -%}
    (
        select * from {{ ref('pooled_cells') }}
        union all by name
        select * exclude (most_added)
        from {{ ref('counted_cells') }}
        semi join (select population_id from {{ ref('pooled_populations') }} where not is_pooled) using (population_id)
    )
{%- endmacro %}
