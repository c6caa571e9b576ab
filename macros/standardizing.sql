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
        left join {{ reference_sets('standard_populations') }} as standards
            on
                rates.dataset = standards.dataset
                and rates.standard_population = standards.set_name
                and {{ ages_within('standards', 'rates') }}
        group by all
    ),

    totals as (
        select {{ key }}, {{ exact_sum('weight') }} as weight from weighted group by {{ key }}
    ),

    shares as (
        select weighted.*, 100000 * weighted.weight / totals.weight / weighted.population as per_death
        from weighted
        inner join totals using ({{ key }})
    )

    select
        {{ key }},
        min(age_start) as age_start,
        max(age_end) as age_end,
        sum(per_death * deaths order by age_start) as standardized_rate,
        sum(per_death * (deaths - attributable_deaths) order by age_start) as standardized_rate_without_smoking,
        sum(per_death * per_death * deaths order by age_start) as rate_variance,
        max(per_death) as largest_weight,
        list({'age_start': age_start, 'age_end': age_end, 'per_death': per_death}) as weights,
        {{ exact_sum('shares.deaths') }} as deaths,
        {{ exact_sum('shares.deaths_on_few_lung_deaths') }} as deaths_on_few_lung_deaths,
        {{ flags_of_all('shares') }}
    from shares
    group by {{ key }}
    having sum(ages_weighted) = max(shares.age_end) - min(shares.age_start) + 1
{%- endmacro %}

{# The gap between the standardized rates of `first` and `second`, and the share that goes with smoking. #}
{% macro gap_columns(first, second) -%}
    {{ first }}.age_start,
    {{ first }}.age_end,
    {{ first }}.standardized_rate,
    {{ second }}.standardized_rate as comparison_rate,
    {{ first }}.standardized_rate - {{ second }}.standardized_rate as gap_per_100k,
    {{ first }}.standardized_rate_without_smoking - {{ second }}.standardized_rate_without_smoking
        as gap_without_smoking_per_100k,
    1 - {{ ratio('gap_without_smoking_per_100k', 'gap_per_100k') }} as share_explained,
    -- A share of a gap that is near zero can be anything.
    abs(gap_per_100k) >= greatest(
        4 * sqrt({{ first }}.rate_variance + {{ second }}.rate_variance), 0.02 * {{ second }}.standardized_rate
    )
    and {{ has_enough_deaths(first ~ '.') }} and {{ has_enough_deaths(second ~ '.') }} as is_reliable,
    {{ first }}.place_groups,
    {{ first }}.estimates as first_estimates,
    {{ first }}.weights as first_weights,
    {{ second }}.estimates as second_estimates,
    {{ second }}.weights as second_weights,
    {{ flags_of_both(first, second) }}
{%- endmacro %}

{# The gaps of one `kind`, each with the 95% interval of the share that goes with smoking. #}
{% macro gaps_with_intervals(kind) -%}
    select
        gaps.*,
        errors.interval_covers,
        {{ critical_value('errors', 'gaps.place_groups') }} * sqrt(errors.variance) as margin,
        gaps.share_explained - margin as share_lower,
        gaps.share_explained + margin as share_upper
    from {{ ref('gaps') }} as gaps
    left join {{ ref('variances') }} as errors on gaps.gap_id = errors.id and errors.result = 'gap'
    where gaps.kind = '{{ kind }}'
{%- endmacro %}
