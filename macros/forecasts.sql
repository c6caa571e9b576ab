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

{# The model's own errors were too small on 26 other countries, and this factor was chosen on those. #}
{% macro forecast_widening() %}1.5{% endmacro %}
