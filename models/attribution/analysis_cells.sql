with pooled as (
    select
        unit_id,
        band_start as age_start,
        band_end as age_end,
        {{ exact_sum("if(cause = 'lung_cancer', deaths, null)") }} as lung_deaths,
        {{ exact_sum('deaths') }} as all_deaths,
        if(count(population) = count(*), {{ exact_sum("if(cause = 'other_causes', population, 0)") }}, null)
            as population,
        count(deaths) filter (where cause = 'other_causes') > 0 as has_total,
        bool_and(is_complete) filter (where cause = 'lung_cancer') as is_lung_complete,
        sum({{ age_width('bands') }}) filter (where cause = 'other_causes') as age_years
    from {{ ref('analysis_bands') }} as bands
    inner join {{ ref('harmonized_deaths') }} using (stratum_id, age_start, age_end)
    where cause_list = 'basic'
    group by unit_id, band_start, band_end
)

select
    pooled.* exclude (age_years),
    {{ ratio('100000 * lung_deaths', 'population') }} as lung_rate_per_100k,
    age_years = strata * {{ age_width('pooled') }} as has_every_year
from pooled
inner join {{ ref('analysis_units') }} using (unit_id)
