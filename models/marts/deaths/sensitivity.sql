-- One row per population, analysis, choice and alternative: the estimate had that one choice been made otherwise.
with studies as (
    select * from {{ ref('study_populations') }}
),

parts as (
    select * from {{ ref('estimate_parts') }}
),

estimates as (
    select * from {{ ref('estimates') }}
),

with_parents as (
    select distinct ancestry.dataset, estimates.analysis, ancestry.geo, estimates.subgroup, estimates.year_end
    from {{ ref('place_ancestry') }} as ancestry
    inner join estimates on ancestry.dataset = estimates.dataset and ancestry.ancestor = estimates.geo
    where ancestry.depth > 0 and {{ stands_for_its_place() }}
),

widest_parts as (
    select parts.estimate_id, study_id
    from parts
    anti join with_parents using (dataset, analysis, geo, subgroup, year_end)
    inner join studies using (study_id)
    qualify bool_and(studies.is_latest) over (partition by parts.estimate_id)
),

cells as not materialized (
    select * from {{ ref('attributed_cells') }}
),

reruns as (
    select widest_parts.estimate_id, studies.choice, studies.alternative, {{ attribution_sums('cells') }}
    from cells
    inner join studies using (study_id)
    inner join widest_parts on studies.original_id = widest_parts.study_id
    group by widest_parts.estimate_id, studies.choice, studies.alternative
    -- A set whose causes the files cannot all count would come out too low.
    having count(*) filter (where cells.reason = 'missing') = 0
),

fitted_cells as (
    select
        study_id, age_start, cells.age_end, cause, studies.dataset, studies.analysis, studies.subgroup, studies.sex,
        cells.deaths, cells.attributable_deaths,
        greatest(rates.lung_rate_per_1000 - rates.never_smoker_rate_per_1000, 0) as excess_lung_rate
    from cells
    semi join widest_parts using (study_id)
    inner join studies using (study_id)
    inner join {{ ref('pgw_cells') }} as rates using (study_id, age_start)
    where studies.model is not null and rates.scenario = 'observed' and cells.attributable_deaths is not null
),

slopes as (
    select * from {{ ref('pgw_other_slopes') }}
),

-- A refit's alternatives change only its coefficients, and so only the causes that have one.
refit_changes as (
    select
        cells.study_id,
        slopes.choice,
        slopes.alternative,
        {{ exact_sum(
            'cells.deaths * (1 - exp(-greatest(slopes.coefficient, 0) * cells.excess_lung_rate)) - cells.attributable_deaths'
        ) }} as change,
        {{ exact_sum('cells.deaths') }} as deaths_refitted
    from fitted_cells as cells
    inner join slopes using (dataset, analysis, subgroup, sex, cause, age_start, age_end)
    group by cells.study_id, slopes.choice, slopes.alternative
),

totals as (
    select * from {{ ref('estimate_totals') }}
    where grouped_by = 'all causes'
),

refits as (
    select
        widest_parts.estimate_id, refit_changes.choice, refit_changes.alternative,
        {{ exact_sum('refit_changes.change') }} as change,
        {{ exact_sum('refit_changes.deaths_refitted') }} as deaths
    from refit_changes
    inner join widest_parts using (study_id)
    group by widest_parts.estimate_id, refit_changes.choice, refit_changes.alternative
    qualify deaths >= 0.995 * max(deaths) over (partition by widest_parts.estimate_id)
),

-- The place whose absence moves the two sexes most.
influential as (
    select estimates.pair_id, refits.alternative
    from refits
    inner join estimates using (estimate_id)
    where refits.choice = 'without_place'
    group by estimates.pair_id, refits.alternative
    qualify row_number() over (
            partition by estimates.pair_id order by {{ exact_sum('abs(refits.change)') }} desc, refits.alternative asc
        ) = 1
),

runs as (
    select {{ with_small_holes_approximate('reruns') }} from reruns
    union all by name
    select
        estimate_id, refits.choice, alternative, totals.deaths,
        totals.attributable_deaths + refits.change as attributable_deaths
    from refits
    inner join totals using (estimate_id)
    inner join estimates using (estimate_id)
    left join influential using (pair_id, alternative)
    where refits.choice != 'without_place' or influential.pair_id is not null
),

-- Only alternatives that estimate the same deaths are kept.
alternatives as (
    select
        estimate_id, runs.choice, runs.alternative, totals.deaths, runs.attributable_deaths,
        totals.attributable_deaths as own_attributable_deaths,
        -- An alternative may need counts that the analysis itself does not, and so have holes of its own.
        {{ first_reason('totals.reason', 'runs.reason') }} as reason,
        totals.is_approximate or runs.is_approximate or abs(runs.deaths - totals.deaths) > 1e-6 as is_approximate,
        totals.is_rounded or runs.is_rounded as is_rounded,
        totals.withheld_share
    from runs
    inner join totals using (estimate_id)
    where abs(runs.deaths - totals.deaths) <= 0.005 * totals.deaths
),

reliability as (
    select estimate_id, is_reliable from {{ ref('totals_with_intervals') }}
    where grouped_by = 'all causes'
)

select
    {{ mart_key() }}, analysis, method, choice, alternative,
    {{ mart_ages('youngest', 'oldest') }},
    deaths,
    attributable_deaths,
    {{ ratio('attributable_deaths', 'deaths') }} as attributable_fraction,
    attributable_fraction - {{ ratio('own_attributable_deaths', 'deaths') }} as fraction_difference,
    {{ reliable_column() }}, members_present, members_total,
    {{ flag_columns() }}
from alternatives
inner join {{ ref('estimates') }} using (estimate_id)
inner join reliability using (estimate_id)
