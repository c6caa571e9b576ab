{# The columns that identify a series: the periods of one place, subgroup and sex within an analysis. #}
{% macro series_key(relation=none) -%}
    {{ columns_of(relation, 'dataset, analysis, geo, subgroup, sex') }}
{%- endmacro %}

{# Whether `period` is among the last 20 years of `origin`, which are all that a forecast is fitted to. #}
{% macro is_in_window(period, origin) -%}
    ({{ period }}.mid_year <= {{ origin }}.mid_year and {{ period }}.mid_year > {{ origin }}.mid_year - 20)
{%- endmacro %}

{% macro fewest_years_to_forecast() %}10{% endmacro %}

{% macro most_places_to_forecast() %}200{% endmacro %}

{#
    The estimates, with two things that keep one from being forecast: a roll-up that lacks too many places is not whole,
    and a level is crowded if it has too many places to be forecast unasked.
#}
{% macro estimates_to_forecast() -%}
    (
        select
            estimates.*,
            settings.forecast is not false as is_wanted,
            estimates.lacking is null or {{ stands_for_its_place() }} as is_whole,
            settings.forecast is null and levels.places > {{ most_places_to_forecast() }} as is_crowded
        from {{ ref('estimates') }} as estimates
        inner join {{ ref('analysis_settings') }} as settings using (dataset, analysis)
        inner join (
            select dataset, analysis, geo_level, count(distinct geo) as places from {{ ref('estimates') }} group by all
        ) as levels using (dataset, analysis, geo_level)
    )
{%- endmacro %}

{# The model's own errors were too small on 26 other countries, and this factor was chosen on those. #}
{% macro forecast_widening() %}1.5{% endmacro %}
