-- One row per period of a series and age group from 35, with its people and deaths, and the analysis's coefficient and
-- never smokers' rate. Lung cancer deaths are as observed, and null where the cell is left out of the fit.
{% set known = "counts.reason is null or counts.reason = 'unknown age'" %}

with parts as (
    select estimate_id, study_id
    from {{ ref('estimate_parts') }}
    semi join {{ ref('forecast_periods') }} using (estimate_id)
),

-- A suppressed lung cancer count leaves the other causes within a narrow range, whose middle serves.
other_causes as (
    select
        study_id, age_start,
        if({{ known }}, counts.deaths, (counts.deaths_at_least + counts.deaths_at_most) / 2) as best_count,
        counts.cause, counts.reason
    from {{ ref('study_deaths') }} as counts
    semi join parts using (study_id)
    where counts.cause != 'lung_cancer'
),

study_ages as (
    select
        study_id, age_start, ages.age_end, counts.population, counts.withheld_share,
        if(({{ known }}) and counts.population > 0, counts.observed_deaths, null) as lung_deaths,
        others.best_count as other_deaths,
        if(unattributed.cause is null, 0, unattributed.best_count) as unattributed_deaths,
        slopes.coefficient,
        slopes.is_shrunk,
        rates.never_smoker_rate_per_1000,
        {{ first_reason(
            'counts.reason', 'others.reason', 'slopes.reason', reason_if('counts.population is null', 'no population')
        ) }} as reason,
        (exposures.is_approximate or counts.is_approximate or slopes.is_averaged or rates.is_averaged) is true
            as is_approximate,
        (exposures.is_rounded or counts.is_rounded) is true as is_rounded
    from {{ ref('study_cells') }} as ages
    semi join parts using (study_id)
    left join {{ ref('lung_counts') }} as counts using (study_id, age_start)
    left join {{ ref('exposures_by_age') }} as exposures using (study_id, age_start)
    {% for name, relation, wanted in [
        ('others', 'other_causes', "cause = 'other_causes'"),
        ('unattributed', 'other_causes', "cause = 'not_attributed'"),
        ('slopes', ref('pgw_cell_slopes'), "cause = 'other_causes'"),
        ('rates', ref('pgw_cells'), "scenario = 'observed'"),
    ] %}
        left join (
            select * from {{ relation }}
            where {{ wanted }}
        ) as {{ name }} using (study_id, age_start)
    {% endfor %}
    where age_start >= 35
),

summed as (
    select
        estimate_id, ages.age_start, ages.age_end,
        count(*) as parts,
        {% for count in ['population', 'lung_deaths', 'other_deaths', 'unattributed_deaths'] %}
            {{ sum_if_all_known('ages.' ~ count) }} as {{ count }},
        {% endfor %}
        max(ages.coefficient) as coefficient,
        bool_or(ages.is_shrunk) as is_shrunk,
        max(ages.never_smoker_rate_per_1000) as never_smoker_rate_per_1000,
        min(ages.reason) as reason,
        bool_or(ages.is_approximate) as is_approximate,
        bool_or(ages.is_rounded) as is_rounded,
        {{ exact_sum('ages.lung_deaths * ages.withheld_share') }} as withheld_lung_deaths
    from study_ages as ages
    inner join parts using (study_id)
    group by estimate_id, ages.age_start, ages.age_end
),

judged as (
    select
        summed.*, periods.series_id, periods.mid_year, periods.year, periods.years,
        summed.age_start = 85 or (summed.age_start % 5 = 0 and {{ age_width('summed') }} = 5) as is_five_years,
        summed.parts = periods.parts as has_every_part,
        summed.age_start >= greatest(periods.youngest, 50) and summed.age_end <= periods.oldest as is_published,
        is_published and summed.age_start < 85 and summed.age_end < {{ open_age() }} as is_in_fraction,
        {{ first_reason('summed.reason', reason_if('not has_every_part', 'absent')) }} as hole,
        -- Deaths of unknown age, and holes at ages outside the fraction's, move it little.
        {{ first_reason("if(is_in_fraction and hole != 'unknown age', hole, null)", 'periods.lacking') }} as cell_reason
    from summed
    inner join {{ ref('forecast_periods') }} as periods using (estimate_id)
)

select
    estimate_id, series_id, mid_year, year, years, age_start, age_end, is_published, is_in_fraction,
    {% for count in ['population', 'lung_deaths', 'other_deaths', 'unattributed_deaths'] %}
        if(is_five_years and has_every_part, judged.{{ count }}, null) as {{ count }},
    {% endfor %}
    coefficient, is_shrunk, never_smoker_rate_per_1000, withheld_lung_deaths,
    cell_reason as reason,
    judged.is_approximate or not is_five_years or (hole is not null and cell_reason is null) as is_approximate,
    is_rounded
from judged
