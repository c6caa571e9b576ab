-- One row per estimate and cause, or all causes, with the years and the production that its attributable deaths lost.
with bands as (
    select
        bands.estimate_id, study_id, age_start, bands.band_start, bands.band_end,
        weights.* exclude (study_id, age_start),
        -- Nothing tells how old those in so wide an open group were.
        bands.band_end = {{ open_age() }} and bands.band_start < 80 as is_left_out
    from {{ ref('estimate_bands') }} as bands
    left join {{ ref('age_weights') }} as weights using (study_id, age_start)
),

ages as (
    select
        estimate_id,
        min(band_start) filter (where is_left_out) - 1 as oldest_valued,
        -- The variances are of whole parts, and so do not fit a sum that leaves out some of a part's valued ages.
        not bool_or(is_left_out and age_at_death is not null) as has_variances,
        {% for loss in losses() %}
            bool_and(is_left_out or {{ loss }} is not null) as has_{{ loss }},
        {% endfor %}
        bool_or(is_approximate and not is_left_out) as has_approximate_weight,
        bool_or(is_rounded and not is_left_out) as has_rounded_weight
    from bands
    group by all
),

by_cause as (
    select
        bands.estimate_id, cells.cause,
        {% for loss in losses() %}
            {% for end in ['', '_at_least', '_at_most'] %}
                {{ exact_sum('cells.attributable_deaths' ~ end ~ ' * bands.' ~ loss) }} as {{ loss }}{{ end }},
            {% endfor %}
        {% endfor %}
        {{ exact_sum('cells.deaths') }} as deaths,
        {{ exact_sum('cells.attributable_deaths') }} as attributable_deaths
    from {{ ref('attributed_cells') }} as cells
    inner join bands using (study_id, age_start)
    where not bands.is_left_out
    group by bands.estimate_id, cells.cause
),

sums as (
    select * exclude (cause), 'cause' as grouped_by, cause as total from by_cause
    union all by name
    select
        estimate_id, 'all causes' as grouped_by, 'all_causes' as total,
        {% for loss in losses() %}
            {% for end in ['', '_at_least', '_at_most'] %}
                {{ exact_sum(loss ~ end) }} as {{ loss }}{{ end }},
            {% endfor %}
        {% endfor %}
        {{ exact_sum('deaths') }} as deaths,
        {{ exact_sum('attributable_deaths') }} as attributable_deaths
    from by_cause
    group by estimate_id
),

errors as (
    select
        id as estimate_id, total_id,
    {% for loss in losses() %}
        sqrt(max(variance) filter (where result = '{{ loss }}')) as {{ loss }}_std_error{{ ',' if not loop.last }}
    {% endfor %}
    from {{ ref('variances') }}
    where result in ('{{ losses() | join("', '") }}')
    group by id, total_id
),

money as (
    select distinct dataset, currency, price_year from {{ chosen_productivity() }}
)

select
    totals.result, totals.id, {{ mart_key('totals') }},
    totals.analysis, totals.method, totals.is_all_cause, grouped_by, total,
    totals.youngest, coalesce(ages.oldest_valued, totals.oldest) as oldest,
    sums.deaths, sums.attributable_deaths,
    {% for loss in losses() %}
        {% set value = 'if(ages.has_%s, sums.%s, null)' % (loss, loss) %}
        {% set margin = 'if(ages.has_variances, totals.critical_value * errors.%s_std_error, null)' % loss %}
        {{ value }} as {{ loss }},
        {{ at_least_zero(value ~ ' - ' ~ margin) }} as {{ loss }}_lower,
        {{ value }} + {{ margin }} as {{ loss }}_upper,
        if(ages.has_{{ loss }}, sums.{{ loss }}_at_least, null) as {{ loss }}_at_least,
        if(ages.has_{{ loss }} and totals.attributable_deaths_at_most is not null, sums.{{ loss }}_at_most, null)
            as {{ loss }}_at_most,
    {% endfor %}
    money.currency, money.price_year,
    totals.interval_covers, totals.is_reliable and ages.has_variances and sums.deaths >= 20 as is_reliable,
    totals.members_present, totals.members_total, totals.reason, totals.withheld_share,
    totals.is_approximate or ages.has_approximate_weight as is_approximate,
    totals.is_rounded or ages.has_rounded_weight as is_rounded
from sums
inner join {{ ref('totals_with_intervals') }} as totals using (estimate_id, grouped_by, total)
inner join ages using (estimate_id)
left join errors using (estimate_id, total_id)
left join money using (dataset)
