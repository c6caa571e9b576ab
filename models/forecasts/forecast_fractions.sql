-- One row per forecast, with PGW's fraction at the forecast lung cancer rates and at their 95% limits. A check also has
-- it at the origin's rates, and at the rates and population that came.
{% set columns = 'forecast_id, age_start, slope, never_smoker_rate_per_1000' %}

with ages as (
    select
        *,
        people * lung_rate / 1000 as lung_deaths,
        -- How far a rise in the log rate moves attributable deaths.
        lung_deaths * (1 + {{ at_least_zero('slope') }} * other_rate) as weight
    from {{ ref('forecast_ages') }}
),

-- The log rates' covariance, widened and with the chance of a year's count, times the weights.
directions as (
    select
        forecast_id, own.age_start, own.weight,
        {{ exact_sum(
            'pow(%s, 2) * own.covariances[(other.age_start - 45) // 5] * other.weight' % forecast_widening()
        ) }} + own.weight / (own.lung_deaths + 0.5) as direction
    from ages as own
    inner join ages as other using (forecast_id)
    group by forecast_id, own.age_start, own.weight, own.lung_deaths
),

errors as (
    select forecast_id, sqrt({{ exact_sum('weight * direction') }}) as std_error from directions
    group by forecast_id
),

-- The limits move the rates of all ages together, in the way that most likely gives 1.96 standard errors of deaths.
with_limits as (
    select ages.*, exp(1.96 * directions.direction / errors.std_error) as margin
    from ages
    inner join directions using (forecast_id, age_start)
    inner join errors using (forecast_id)
),

scenarios as (
    {% for scenario, lung_rate in [
        ('forecast', 'lung_rate'), ('lower', 'lung_rate / margin'), ('upper', 'lung_rate * margin'),
        ('unchanged', 'unchanged_lung_rate')
    ] %}
        select
            {{ columns }}, '{{ scenario }}' as scenario, people,
            {{ lung_rate }} as lung_rate, other_rate, unattributed_rate
        from with_limits
        union all
    {% endfor %}
    select
        {{ columns_of('ages', columns) }}, 'observed' as scenario, came.population as people,
        1000 * came.lung_deaths / came.population as lung_rate,
        1000 * came.other_deaths / came.population as other_rate,
        1000 * came.unattributed_deaths / came.population as unattributed_rate
    from ages
    left join {{ ref('forecast_cells') }} as came
        on ages.checked_id = came.estimate_id and ages.age_start = came.age_start
),

attributed as (
    select
        forecast_id, scenario,
        lung_rate - never_smoker_rate_per_1000 as excess_lung_rate,
        people / 1000 * (lung_rate + other_rate + unattributed_rate) as deaths,
        people / 1000 * (
            lung_rate * {{ floored(pgw_lung_fraction('excess_lung_rate', 'lung_rate'), 'excess_lung_rate <= 0') }}
            + other_rate * {{ floored(pgw_other_fraction('excess_lung_rate', 'slope'), 'excess_lung_rate <= 0') }}
        ) as attributable_deaths
    from scenarios
),

totals as (
    select
        forecast_id, scenario,
        {{ sum_if_all_known('attributed.deaths') }} as all_deaths,
        {{ sum_if_all_known('attributed.attributable_deaths') }} as due_to_smoking,
        {{ ratio('due_to_smoking', 'all_deaths') }} as fraction
    from attributed
    group by forecast_id, scenario
),

side_by_side as (
    select
        forecast_id,
        {% for scenario in ['forecast', 'lower', 'upper', 'unchanged', 'observed'] %}
            max(fraction) filter (where scenario = '{{ scenario }}') as {{ scenario }}_fraction,
        {% endfor %}
        {% for scenario in ['forecast', 'lower', 'upper'] %}
            max(due_to_smoking) filter (where scenario = '{{ scenario }}') as {{ scenario }}_attributable_deaths,
        {% endfor %}
        max(all_deaths) filter (where scenario = 'forecast') as forecast_deaths
    from totals
    group by forecast_id
),

spans as (
    select
        forecast_id, is_population_given, scored_with,
        min(age_start) as youngest,
        max(age_end) as oldest,
        bool_or(is_shrunk) as is_shrunk,
        bool_or(is_population_doubtful) as is_population_doubtful
    from ages
    group by all
)

select *
from {{ ref('forecast_targets') }}
inner join spans using (forecast_id)
inner join side_by_side using (forecast_id)
