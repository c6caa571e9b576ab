-- At the ages that an analysis uses, the counts do not contradict each other. At other ages that is a warning.
-- So is a flaw within a publisher's file, which makes only the estimates that use it incomplete.
with used as (
    select populations.population_id, analyses.age_start, analyses.age_end
    from {{ ref('analysis_populations') }} as populations
    inner join {{ ref('analysis_settings') }} as analyses using (dataset, analysis)
    where populations.obstacle is null
),

problems as (
    select distinct faults.description || '. Check these counts.' as message
    from {{ ref('contradictions') }} as faults
    inner join used using (population_id)
    where
        not faults.is_publishers_flaw
        and ({{ ages_overlap('faults', 'used') }} or faults.age_start = {{ unknown_age() }})
)

{{ stop_on('problems') }}
