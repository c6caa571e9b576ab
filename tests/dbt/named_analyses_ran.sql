-- Every analysis that the user named has run.
with problems as (
    select dataset || '/dataset.yml: analysis ' || analysis || ' cannot run: ' || reason || '.' as message
    from {{ ref('analyses') }}
    where is_named and status = 'skipped'
)

{{ stop_on('problems') }}
