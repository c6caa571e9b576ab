-- One row per analysis with results for the years of COVID-19, and per population that has both a result from lung
-- cancer and one from a survey, with how far the two lie apart.
with analyses as (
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
)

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
