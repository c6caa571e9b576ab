{# Adds up rows that have the measures of attributed_cells. #}
{% macro attribution_sums() -%}
    {{ exact_sum('deaths') }} as deaths,
    {{ exact_sum('deaths_not_estimated') }} as deaths_not_estimated,
    {{ exact_sum('attributable_deaths') }} as attributable_deaths,
    {{ exact_sum('annual_attributable_deaths') }} as annual_attributable_deaths,
    {{ exact_sum('unfloored_attributable_deaths') }} as unfloored_attributable_deaths
{%- endmacro %}

{# One cause's `rows` added over ages. The sum is complete only if they fill the range from `first` to `last`. #}
{% macro summed_over_ages(rows, first, last) -%}
    min(age_start) as age_start,
    max(age_end) as age_end,
    {{ attribution_sums() }},
    {{ exact_sum('lung_basis') }} as lung_basis,
    bool_and(is_complete) and sum({{ age_width(rows) }}) = {{ last }} - {{ first }} + 1 as is_complete
{%- endmacro %}

{% macro summed_over_causes() -%}
    'all_causes' as cause,
    min(age_start) as age_start,
    max(age_end) as age_end,
    {{ attribution_sums() }},
    max(lung_basis) as lung_basis,
    bool_and(is_complete) as is_complete
{%- endmacro %}

{#
    The fraction of summed rows, and the smallest count that it gives away: an estimate made from the
    lung cancer rate could be solved for the lung cancer deaths.
#}
{% macro fraction_and_basis() -%}
    {{ ratio('attributable_deaths', 'deaths') }} as attributable_fraction,
    least(deaths, lung_basis) as basis_deaths
{%- endmacro %}

{% macro interval_columns() -%}
    deaths_lower as attributable_deaths_lower,
    deaths_upper as attributable_deaths_upper,
    {{ clamped(ratio('deaths_lower', 'deaths')) }} as fraction_lower,
    {{ clamped(ratio('deaths_upper', 'deaths')) }} as fraction_upper,
    interval_covers
{%- endmacro %}

{# The gap between the standardized rates of `first` and `second`, and the share that goes with smoking. #}
{% macro gap_columns(first, second) -%}
    {%- set gap = first ~ '.standardized_rate - ' ~ second ~ '.standardized_rate' -%}
    {%- set rest = first ~ '.standardized_rate_without_smoking - ' ~ second ~ '.standardized_rate_without_smoking' -%}
    {{ first }}.age_start,
    {{ first }}.age_end,
    {{ first }}.standardized_rate,
    {{ second }}.standardized_rate as comparison_rate,
    {{ gap }} as gap_per_100k,
    {{ rest }} as gap_without_smoking_per_100k,
    1 - {{ ratio(rest, gap) }} as share_explained,
    least({{ first }}.basis_deaths, {{ second }}.basis_deaths) as basis_deaths,
    {{ first }}.is_complete and {{ second }}.is_complete as is_complete
{%- endmacro %}

{% macro gap_measures() -%}
    {{ mart_ages() }},
    {{ unless_small('basis_deaths', 'standardized_rate, comparison_rate, gap_per_100k') }},
    {{ unless_small('basis_deaths', 'gap_without_smoking_per_100k, share_explained') }},
    is_complete,
    {{ withheld_reason('basis_deaths') }}
{%- endmacro %}

{#
    Rates per 100,000 standardized over the ages of `rates`, for each `key`. Weights are rescaled to the
    ages used. There is no rate where ages have a gap, or where they cut through a group of the standard.
#}
{% macro standardize(rates, key) -%}
    with weighted as (
        select
            rates.*,
            {{ exact_sum('standards.weight') }} as weight,
            sum({{ age_width('standards') }}) as ages_weighted
        from {{ rates }} as rates
        left join {{ ref('standard_populations') }} as standards
            on
                rates.dataset = standards.dataset
                and rates.standard_population = standards.set_name
                and {{ ages_within('standards', 'rates') }}
        group by all
    ),

    shares as (
        select
            *,
            100000 * weight / total_weight / population as per_death
        from weighted
        inner join (
            select {{ key }}, sum(weight order by age_start) as total_weight from weighted group by all
        ) as totals using ({{ key }})
    )

    select
        {{ key }},
        min(age_start) as age_start,
        max(age_end) as age_end,
        sum(per_death * deaths order by age_start) as standardized_rate,
        sum(per_death * (deaths - attributable_deaths) order by age_start) as standardized_rate_without_smoking,
        sum(per_death * per_death * deaths order by age_start) as rate_variance,
        max(per_death) as largest_weight,
        least({{ exact_sum('deaths') }}, {{ exact_sum('lung_basis') }}) as basis_deaths,
        bool_and(is_complete) as is_complete
    from shares
    group by all
    having
        sum(ages_weighted) = max(shares.age_end) - min(shares.age_start) + 1
{%- endmacro %}
