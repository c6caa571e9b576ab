with units as (
    select * from {{ ref('analysis_units') }}
    where method in ('impact_ratio', 'peto_lopez')
),

cells as (
    select * from {{ ref('analysis_cells') }} inner join units using (unit_id)
),

reference_bands as (
    select * from {{ ref('reference_bands') }}
),

within_bands as (
    select
        cells.* exclude (age_start, age_end),
        reference_bands.age_start,
        reference_bands.age_end,
        serves_to,
        smoker_rate_per_100k,
        reference_bands.never_smoker_rate_per_100k as reference_never_rate,
        if(cells.never_smokers is null, reference_never_rate, local_rates.never_smoker_rate_per_100k) as never_rate,
        {{ age_width('cells') }} as width,
        -- A closed band takes the unweighted mean of its five-year rates; an open one pools its deaths.
        if(reference_bands.age_end = {{ open_age() }}, population, {{ age_width('cells') }}) as weight
    from cells
    inner join reference_bands using (dataset, analysis, sex)
    left join {{ ref('never_smoker_rates') }} as local_rates
        on
            cells.dataset = local_rates.dataset
            and cells.sex = local_rates.sex
            and cells.never_smokers = local_rates.set_name
            and {{ ages_within('cells', 'local_rates') }}
    where {{ ages_within('cells', 'reference_bands') }} and population is not null
),

pooled as (
    select
        unit_id, age_start, serves_to, smoker_rate_per_100k, reference_never_rate,
        if(
            count(lung_rate_per_100k) = count(*) filter (where weight > 0),
            {{ ratio(exact_sum('weight * lung_rate_per_100k'), exact_sum('weight')) }},
            null
        ) as lung_rate_per_100k,
        {{ ratio(exact_sum('weight * never_rate'), exact_sum('weight')) }} as never_smoker_rate_per_100k,
        {{ exact_sum('lung_deaths') }} as lung_deaths,
        bool_and(is_lung_complete and has_every_year) as is_complete
    from within_bands
    group by unit_id, age_start, age_end, serves_to, smoker_rate_per_100k, reference_never_rate
    having sum(width) = age_end - age_start + 1 and count(never_rate) = count(*)
),

computed as (
    select
        unit_id,
        cells.age_start,
        geo as exposure_geo,
        pooled.* exclude (unit_id, age_start, serves_to),
        (pooled.lung_rate_per_100k - never_smoker_rate_per_100k)
        / (smoker_rate_per_100k - reference_never_rate)
        * reference_never_rate / never_smoker_rate_per_100k as raw_impact_ratio
    from cells
    inner join pooled using (unit_id)
    where cells.age_start >= pooled.age_start
        and cells.age_end <= serves_to
        and smoker_rate_per_100k > reference_never_rate
),

both_kinds as (
    select * from computed
    union all by name
    select unit_id, age_start, survey_geo as exposure_geo, current_share as raw_impact_ratio, true as is_complete
    from {{ ref('survey_cells') }}
    semi join units using (unit_id)
)

select *, {{ clamped('raw_impact_ratio') }} as impact_ratio from both_kinds
