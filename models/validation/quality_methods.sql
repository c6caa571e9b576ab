-- One row per case of the suites that judge whether a method suits its data.
-- One case per refit, widest place and sex, with how far chance in the lung cancer counts, and one place, move it.
-- One case per regression.
with fits_cases as (
    select
        dataset,
        concat_ws(', ', 'analysis ' || analysis, nullif(subgroup, 'all'), sex, cause) as subject,
        status,
        (status = 'not_identified' or (status = 'fitted' and reason is not null))::integer as lacks_coefficients
    from {{ ref('pgw_fits') }}
),

refits_cases as (
    select
        dataset,
        {{ population_label() }} || ', analysis ' || analysis
        || if(choice = 'without_place', ' without ' || alternative, '') as subject,
        {{ ratio('abs(fraction_difference)', 'attributable_fraction - fraction_difference') }} as share_moved,
        if(choice = 'lung_counts', share_moved, null) as moved_by_chance,
        if(choice = 'without_place', share_moved, null) as moved_by_one_place
    from {{ ref('sensitivity') }}
    where choice in ('lung_counts', 'without_place')
),

never_smokers as (
    select study_id, age_start, never_smoker_rate_per_1000 * 100 as rate_per_100k from {{ ref('pgw_cells') }}
    where scenario = 'observed'
    union all
    select study_id, age_start, never_smoker_rate_per_100k as rate_per_100k from {{ ref('impact_ratio_cells') }}
    where scenario = 'observed'
),

sums as (
    select
        study_id,
        {{ exact_sum('rates.observed_deaths') }} as observed,
        {{ exact_sum('rates.population * never_smokers.rate_per_100k / 100000') }} as expected
    from {{ ref('lung_rates') }} as rates
    inner join never_smokers using (study_id, age_start)
    where rates.scenario = 'observed' and rates.reason is null
    group by study_id
),

-- One case per study population that uses the lung cancer rate, with its lung cancer deaths over those that never
-- smokers' rates would give. The ratio is null where so few deaths could fall short by chance.
exposure_cases as (
    select
        studies.dataset,
        {{ population_label() }} || ', analysis ' || studies.analysis as subject,
        if(
            sums.observed >= sums.expected or sums.observed < sums.expected - 2.5 * sqrt(sums.expected),
            {{ ratio('sums.observed', 'sums.expected') }},
            null
        ) as share_of_never_smokers_rate
    from sums
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where not studies.is_rerun
),

analyses as (
    select * from {{ ref('analysis_settings') }}
),

ranges as (
    {{ code_ranges(ref('cause_lists'), 'codes') }}
),

with_covid as (
    select dataset, cause_list, cause from ranges
    where code_system = 'icd10' and {{ code_position("'U071'", 0) }} between low and high
),

set_apart as (
    select entries.dataset, entries.analysis
    from (select dataset, analysis, unnest(not_attributed) as entry from analyses) as entries
    inner join with_covid
        on entries.dataset = with_covid.dataset and with_covid.cause_list = {{ list_of_entry('entries.entry') }}
),

coded as (
    select distinct dataset from {{ loaded('death_causes') }}
    where starts_with(cause, 'U07')
),

pandemic as (
    select
        dataset,
        'analysis ' || analysis as subject,
        bool_or(totals.attributable_deaths > 0 and set_apart.analysis is null)::integer as attributes_covid
    from {{ ref('totals_with_intervals') }} as totals
    left join with_covid using (dataset, cause_list)
    left join set_apart using (dataset, analysis)
    left join coded using (dataset)
    where
        totals.grouped_by = 'cause'
        and totals.total = coalesce(with_covid.cause, 'other_causes')
        and totals.year_end >= 2020
        and (totals.year_start <= 2022 or coded.dataset is not null)
    group by dataset, analysis
),

compared as (
    select compared.*, analyses.uses_lung_rate
    from {{ ref('method_comparison') }} as compared
    inner join {{ ref('attributable_deaths') }} as totals using (analysis, {{ population_key() }})
    inner join analyses using (dataset, analysis)
    where compared.attributable_fraction > 0 and compared.is_complete and totals.is_reliable
),

-- One case per analysis with results for the years of COVID-19, and per population that has both a result from lung
-- cancer and one from a survey, with how far the two lie apart.
methods_cases as (
    select * from pandemic
    union all by name
    select
        dataset,
        {{ population_label() }} || ', with ' || printf('%.1f%%', 100 * lung.attributable_fraction)
        || ' by ' || lung.analysis
        || ' and ' || printf('%.1f%%', 100 * survey.attributable_fraction) || ' by ' || survey.analysis as subject,
        exp(abs(ln(lung.attributable_fraction / survey.attributable_fraction))) as times_apart
    from compared as lung
    inner join compared as survey using ({{ population_key() }})
    where lung.uses_lung_rate and not survey.uses_lung_rate
)

select 'fits' as suite, * from fits_cases
union all by name
select 'refits' as suite, * from refits_cases
union all by name
select 'exposure' as suite, * from exposure_cases
union all by name
select 'methods' as suite, * from methods_cases
