-- One row per study population, age group and each age group whose lung cancer rate its impact ratio rests on, with
-- that rate's weight. A reference band pools the rates at its ages, and an age group takes the bands that serve it.
with rates as (
    select
        dataset, analyses.analysis, analyses.adjust_old_ages,
        rates.sex, rates.age_start, rates.age_end, rates.smoker_rate_per_100k, rates.never_smoker_rate_per_100k,
        -- An open group is placed as if it were five years wide.
        (rates.age_start + if(rates.age_end = {{ open_age() }}, rates.age_start + 4, rates.age_end) + 1) / 2 as age
    from {{ ref('analysis_runs') }} as analyses
    inner join {{ reference_sets('reference_rates') }} as rates using (dataset)
    where rates.set_name = analyses.reference and not analyses.has_supplied_ratios
),

trends as (
    select
        dataset, analysis, sex,
        regr_intercept(ln(smoker_rate_per_100k), age order by age) as intercept,
        regr_slope(ln(smoker_rate_per_100k), age order by age) as slope
    from rates
    where age_end < 75
    group by all
    having count(*) > 1
),

-- The reference population's bands, after any adjustment of the oldest smokers.
reference_bands as (
    select
        dataset, analysis, sex, rates.age_start, rates.age_end, rates.never_smoker_rate_per_100k,
        if(
            rates.adjust_old_ages and rates.age_start >= 75,
            exp(trends.intercept + trends.slope * rates.age),
            rates.smoker_rate_per_100k
        ) as smoker_rate_per_100k,
        -- A reference that stops at 79 or later lends its last ratio to the ages above it.
        if(
            rates.age_end >= 79 and rates.age_end = max(rates.age_end) over (partition by dataset, analysis, sex),
            {{ open_age() }},
            rates.age_end
        ) as serves_to
    from rates
    left join trends using (dataset, analysis, sex)
),

studies as (
    select * from {{ ref('study_populations') }}
    where reference is not null
),

bands as (
    select
        studies.study_id, bands.*,
        min(bands.age_start) over (partition by studies.study_id) as youngest
    from studies
    inner join reference_bands as bands using (dataset, analysis, sex)
),

-- A closed band takes the unweighted mean of its five-year rates, and an open one pools its deaths.
in_bands as (
    select
        study_id,
        bands.age_start as band_start,
        rates.age_start as rate_age,
        {{ ages_within('rates', 'bands') }} is false as is_averaged,
        {{ years_shared('rates', 'bands') }} as years,
        {{ years_of_age('bands') }} as years_needed,
        if(bands.age_end = {{ open_age() }}, rates.population * years / {{ years_of_age('rates') }}, years) as weight
    from {{ ref('lung_rates') }} as rates
    inner join bands using (study_id)
    where
        rates.scenario = 'observed'
        and {{ ages_overlap('rates', 'bands') }}
        and rates.age_start >= bands.youngest
        and ({{ ages_within('rates', 'bands') }} or {{ can_be_averaged_over('rates') }})
),

whole_bands as (
    select study_id, band_start, {{ exact_sum('weight') }} as weight, bool_or(is_averaged) as is_averaged
    from in_bands
    group by study_id, band_start
    having sum(years) = max(years_needed)
),

served_ages as (
    select bands.* replace (bands.serves_to as age_end), bands.age_start as band_start from bands
),

serving as (
    select
        study_id,
        cells.age_start,
        band_start,
        served_ages.smoker_rate_per_100k,
        served_ages.never_smoker_rate_per_100k,
        {{ years_shared('cells', 'served_ages') }} / {{ years_of_age('cells') }} as share,
        whole_bands.weight as band_weight,
        whole_bands.is_averaged or share < 1 as is_averaged
    from {{ ref('study_cells') }} as cells
    inner join served_ages using (study_id)
    inner join whole_bands using (study_id, band_start)
    where
        {{ ages_overlap('cells', 'served_ages') }}
        and ({{ ages_within('cells', 'served_ages') }} or {{ can_be_averaged_over('cells') }})
),

reference_rates as (
    select
        study_id,
        age_start,
        {{ exact_sum('share * smoker_rate_per_100k') }} as reference_smoker_rate_per_100k,
        {{ exact_sum('share * never_smoker_rate_per_100k') }} as reference_never_smoker_rate_per_100k,
        bool_or(is_averaged) as is_averaged
    from serving
    group by study_id, age_start
    having sum(share) > 0.999999
),

weights as (
    select
        study_id, serving.age_start, in_bands.rate_age,
        {{ exact_sum(ratio('serving.share * in_bands.weight', 'serving.band_weight')) }} as weight
    from serving
    inner join in_bands using (study_id, band_start)
    group by study_id, serving.age_start, in_bands.rate_age
)

select weights.*, reference_rates.* exclude (study_id, age_start)
from weights
inner join reference_rates using (study_id, age_start)
where reference_rates.reference_smoker_rate_per_100k > reference_rates.reference_never_smoker_rate_per_100k
