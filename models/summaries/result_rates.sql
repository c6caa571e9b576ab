with cells as (
    select
        unit_id,
        age_start,
        age_end,
        population,
        lung_basis,
        {{ exact_sum('deaths') }} as deaths,
        {{ exact_sum('attributable_deaths') }} as attributable_deaths,
        bool_and(is_complete) as is_complete
    from {{ ref('attributed_cells') }}
    group by all
),

pooled as (
    select
        result_id,
        band_start as age_start,
        band_end as age_end,
        -- Only people whose deaths are counted are at risk in the rate.
        {{ exact_sum('if(deaths is null, null, population)') }} as population,
        {{ exact_sum('deaths') }} as deaths,
        {{ exact_sum('attributable_deaths') }} as attributable_deaths,
        {{ exact_sum('lung_basis') }} as lung_basis,
        bool_and(is_complete and is_band_whole) as is_complete
    from {{ ref('result_bands') }}
    inner join cells using (unit_id, age_start, age_end)
    group by result_id, band_start, band_end
    having count(cells.population) = count(*)
)

select
    pooled.* exclude (is_complete),
    dataset,
    standard_population,
    is_complete and totals.has_every_age as is_complete
from pooled
inner join {{ ref('results') }} using (result_id)
inner join (select result_id, is_complete as has_every_age from {{ ref('result_totals') }}) as totals
    using (result_id)
where population > 0 and attributable_deaths is not null
