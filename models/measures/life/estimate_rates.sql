-- One row per estimate and age band that has a population, with its deaths from all causes and those due to smoking.
-- Life tables, standardized rates and gaps are made of these.
with cells as (
    select
        study_id, age_start, population,
        {{ exact_sum('deaths') }} as deaths,
        {{ exact_sum('attributable_deaths') }} as attributable_deaths,
        {{ exact_sum('deaths_on_few_lung_deaths') }} as deaths_on_few_lung_deaths
    from {{ ref('attributed_cells') }}
    where not is_rerun
    group by study_id, age_start, population
),

pooled as (
    select
        bands.estimate_id,
        bands.band_start as age_start,
        bands.band_end as age_end,
        -- Only people whose deaths are counted are at risk in the rate.
        {{ exact_sum('if(cells.deaths is null, null, cells.population)') }} as population,
        {{ exact_sum('cells.deaths') }} as deaths,
        {{ exact_sum('cells.attributable_deaths') }} as attributable_deaths,
        {{ exact_sum('cells.deaths_on_few_lung_deaths') }} as deaths_on_few_lung_deaths
    from {{ ref('estimate_bands') }} as bands
    inner join cells using (study_id, age_start)
    group by bands.estimate_id, bands.band_start, bands.band_end
    having count(cells.population) = count(*)
)

select
    pooled.*, estimates.dataset, estimates.standard_population,
    -- A rate over more than five years of age hides how the population is spread within them.
    totals.is_approximate or {{ is_wide('pooled') }} as is_approximate,
    totals.is_rounded, totals.withheld_share,
    coalesce(
        totals.reason,
        {{ reason_if(
            'sum(' ~ age_width('pooled') ~ ') over (partition by estimate_id) < estimates.oldest - estimates.youngest + 1',
            'no population'
        ) }}
    ) as reason
from pooled
inner join {{ ref('estimates') }} as estimates using (estimate_id)
inner join {{ ref('estimate_totals') }} as totals using (estimate_id)
where totals.grouped_by = 'all causes' and pooled.population > 0 and pooled.attributable_deaths is not null
-- Taking smoking out of a rate that stands for so many ages would overstate the gain.
qualify pooled.age_end < {{ open_age() }} or pooled.age_start >= 85
