-- One row per estimate and each place and age group that all the analyses compared for its population estimate in
-- full. Those are the analyses that cover the age which most of them cover.
with estimates as (
    select *, dense_rank() over (order by {{ population_key() }}) as comparison_id from {{ ref('estimates') }}
),

full_cells as (
    select study_id, age_start, age_end, {{ exact_sum('deaths') }} as deaths
    from {{ ref('attributed_cells') }}
    group by study_id, age_start, age_end
    having count(attributable_deaths) > 0 and max(deaths_not_estimated) = 0
),

cells as (
    select estimates.comparison_id, estimate_id, parts.member, parts.member = parts.geo as is_own, full_cells.*
    from {{ ref('estimate_parts') }} as parts
    inner join estimates using (estimate_id)
    inner join full_cells using (study_id)
),

commonest_ages as (
    select comparison_id, age_start, count(distinct estimate_id) as analyses
    from cells
    group by comparison_id, age_start
    qualify row_number() over (
            partition by comparison_id order by analyses desc, {{ exact_sum('deaths') }} desc, age_start asc
        ) = 1
),

compared as (
    select distinct cells.estimate_id, commonest_ages.analyses
    from cells
    inner join commonest_ages using (comparison_id, age_start)
),

shared as (
    select cells.* exclude (deaths)
    from cells
    inner join compared using (estimate_id)
    where compared.analyses = 1
    union all
    select cells.* exclude (deaths)
    from cells
    inner join compared using (estimate_id)
    where compared.analyses > 1
    qualify
        count(*) over (partition by cells.comparison_id, cells.member, cells.age_start, cells.age_end)
        = compared.analyses
),

shared_dc as (
    select * from shared
    where member = 'DC'
),

-- Regressions on the states usually exclude DC. As in the papers, that does not make them another population, and
-- each analysis keeps DC if it has it.
dc as (
    select cells.* exclude (deaths)
    from cells
    semi join shared using (estimate_id, age_start, age_end)
    anti join shared_dc using (estimate_id, study_id, age_start)
    where
        cells.member = 'DC'
        and cells.comparison_id in (
            select estimates.comparison_id from estimates
            where list_contains(estimates.places_excluded, 'DC')
        )
)

select * from shared
union all
select * from dc
