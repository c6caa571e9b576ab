with summed as (
    select
        stratum_id, file_id, geo, members, year_start, year_end,
        band_start as age_start,
        band_end as age_end,
        {{ exact_sum('population') }} as population,
        {{ exact_sum('lowest_repeat') }} as lowest_repeat,
        sum({{ age_width('given') }}) as ages_covered
    from {{ ref('population_rows') }} as given
    inner join {{ ref('age_bands') }} using (stratum_id, age_start, age_end)
    group by stratum_id, file_id, geo, members, year_start, year_end, band_start, band_end
)

select * exclude (ages_covered)
from summed
-- A population for part of a band is no denominator for it.
where ages_covered = {{ age_width('summed') }} or (age_end = {{ open_age() }} and age_start + ages_covered > 110)
