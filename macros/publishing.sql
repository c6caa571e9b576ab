{# The columns that identify a population in the marts. #}
{% macro mart_key() %}dataset, geo, geo_level, subgroup, year_start, year_end, sex{% endmacro %}

{% macro mart_ages(start='age_start', end='age_end') -%}
    {{ start }}::integer as age_start, nullif({{ end }}, {{ open_age() }})::integer as age_end
{%- endmacro %}

{# Whether a count is under the dataset's `withhold_below`. #}
{% macro is_small(count) -%}
    coalesce(({{ count }}) < withhold_below, false)
{%- endmacro %}

{# `columns` as doubles, blank where the count that they rest on is withheld. #}
{% macro unless_small(count, columns) -%}
    {%- for column in columns.split(', ') %}
    if({{ is_small(count) }}, null, {{ column }})::double as {{ column }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{% macro withheld_reason_text(count) -%}
    if({{ is_small(count) }}, 'rests on fewer than ' || withhold_below || ' deaths', null)
{%- endmacro %}

{% macro withheld_reason(count) -%}
    {{ withheld_reason_text(count) }} as withheld_reason
{%- endmacro %}

{# What the three attributable_deaths marts have in common. #}
{% macro attribution_measures() -%}
    {{ unless_small('deaths', 'deaths') }},
    {{ unless_small('basis_deaths', 'attributable_deaths, annual_attributable_deaths, attributable_fraction') }},
    {{ unless_small('basis_deaths', 'unfloored_attributable_deaths') }},
    {{ unless_small('nullif(deaths_not_estimated, 0)', 'deaths_not_estimated') }}
{%- endmacro %}

{% macro interval_measures() -%}
    {{ unless_small('basis_deaths', 'fraction_lower, fraction_upper') }},
    {{ unless_small('basis_deaths', 'attributable_deaths_lower, attributable_deaths_upper') }},
    interval_covers
{%- endmacro %}

{% macro coverage_columns() -%}
    is_complete, members_present::integer as members_present, members_total::integer as members_total
{%- endmacro %}

{% macro comparison_measures() -%}
    {{ mart_ages() }},
    {{ unless_small('deaths', 'deaths') }},
    {{ unless_small('basis_deaths', 'attributable_deaths, annual_attributable_deaths, attributable_fraction') }},
    analyses_compared::integer as analyses_compared,
    {{ unless_small('peer_basis_deaths', 'lowest_fraction, highest_fraction, fraction_spread') }},
    {{ coverage_columns() }},
    {{ withheld_reason('peer_basis_deaths') }}
{%- endmacro %}
