-- Every analysis that the user named has run.
with problems as (
    select dataset || '/dataset.yml: analysis ' || analysis || ' cannot run: ' || reason || '.' as message
    from {{ ref('analyses') }}
    where is_named and status = 'skipped'
    union all
    select
        dataset || '/dataset.yml: `lead_analysis: ' || settings.lead_analysis || '` cannot run: '
        || analyses.reason || '.' as message
    from (select dataset, lead_analysis, lead_analysis as analysis from {{ loaded('datasets') }}) as settings
    inner join {{ ref('analyses') }} as analyses using (dataset, analysis)
    where analyses.status = 'skipped' and not analyses.is_named
)

{{ stop_on('problems') }}
