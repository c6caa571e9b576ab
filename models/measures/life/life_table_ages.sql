-- One row per estimate and age band of its life table, with and without the deaths that smoking caused.
{% set tables = {'': 'deaths', '_without_smoking': 'deaths - attributable_deaths'} %}

with risks as (
    select
        *,
        {{ age_width('rates') }} as width,
        age_end = {{ open_age() }} as is_open,
    {% for suffix, deaths in tables.items() %}
        ({{ deaths }}) / population as rate{{ suffix }},
        {{ chance_of_dying('width', 'rate' ~ suffix) }} as dying{{ suffix }}{{ ',' if not loop.last }}
    {% endfor %}
    from {{ ref('estimate_rates') }} as rates
),

lived as (
    select
        *,
    {% for suffix in tables %}
        coalesce(product(1 - dying{{ suffix }} order by age_start) over younger_ages, 1) as alive{{ suffix }},
        {{ years_lived('is_open', 'width', 'alive' ~ suffix, 'rate' ~ suffix, 'dying' ~ suffix) }}
            as years{{ suffix }}{{ ',' if not loop.last }}
    {% endfor %}
    from risks
    window younger_ages as (
        partition by estimate_id order by age_start rows between unbounded preceding and 1 preceding
    )
)

select
    estimate_id, age_start, age_end, years, years_without_smoking, deaths, {{ flags_of('lived') }},
    -- One more death shortens the years in its band, and leaves fewer to live the later ones.
{% for suffix in tables %}
    -if(
        is_open,
        {{ ratio('years' ~ suffix, 'rate' ~ suffix) }},
        (
            width * alive{{ suffix }} / 2
            + coalesce(
                (sum(years{{ suffix }}::decimal(18, 12)) over older_ages)::double
                / nullif(1 - dying{{ suffix }}, 0),
                0
            )
        ) * width / pow(1 + width / 2 * rate{{ suffix }}, 2)
    ) / population as years_per_death{{ suffix }}{{ ',' if not loop.last }}
{% endfor %}
from lived
window older_ages as (partition by estimate_id order by age_start rows between 1 following and unbounded following)
