{# What each attributable death is weighted by. Each is a column of `age_weights` and of the marts of years lost. #}
{% macro losses() -%}
    {{ return(['years_lost', 'standard_years_lost', 'productivity_lost']) }}
{%- endmacro %}

{# The columns that the two marts of years lost share. #}
{% macro loss_columns() -%}
    {{ mart_ages('youngest', 'oldest') }},
    deaths, attributable_deaths,
    {%- for loss in losses() %}
        {{ loss }}, {{ loss }}_lower, {{ loss }}_upper, {{ loss }}_at_least, {{ loss }}_at_most,
    {%- endfor %}
    currency, price_year, interval_covers, {{ reliable_column() }}, members_present, members_total,
    {{ flag_columns() }},
    if(productivity_lost is null, null, productivity_caution) as caution
{%- endmacro %}

{# The life table's q. Deaths fall midway through a closed group: q = 5m / (1 + 2.5m) for five years. #}
{% macro chance_of_dying(width, rate) -%}
    least({{ width }} * {{ rate }} / (1 + {{ width }} / 2 * {{ rate }}), 1)
{%- endmacro %}

{# The life table's L, which is l / m in the open group. #}
{% macro years_lived(is_open, width, alive, rate, dying) -%}
    if({{ is_open }}, {{ ratio(alive, rate) }}, {{ width }} * {{ alive }} * (1 - {{ dying }} / 2))
{%- endmacro %}

{# The values of production that each dataset's `productivity` names. #}
{% macro chosen_productivity() -%}
    (
        select sets.*
        from {{ reference_sets('productivity') }} as sets
        inner join {{ loaded('datasets') }} as settings
            on sets.dataset = settings.dataset and sets.set_name = settings.productivity
    )
{%- endmacro %}
