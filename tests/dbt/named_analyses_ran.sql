-- Every analysis that the user named has run.
with problems as (
    select dataset || '/dataset.yml: analysis ' || analysis || ' cannot run: ' || reason || '.' as message
    from {{ ref('analyses') }}
    where is_named and status = 'skipped'
    union all
    select
        dataset || '/dataset.yml: `lead_analysis: ' || settings.lead_analysis || '` cannot run: '
        || coalesce(analyses.reason, 'the dataset has no person records with follow-up') || '.' as message
    from (select dataset, lead_analysis, lead_analysis as analysis from {{ loaded('datasets') }}) as settings
    left join {{ ref('analyses') }} as analyses using (dataset, analysis)
    where
        settings.lead_analysis is not null
        and analyses.status is distinct from 'ran'
        and analyses.is_named is not true
)

{{ stop_on('problems') }}
