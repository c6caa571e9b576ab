-- Each reference set is defined in one file.
-- It waits for these models, so that one build reports their faults too.
-- depends_on: {{ ref('place_ancestry') }}
-- depends_on: {{ ref('cause_lists') }}
{% set kinds = [
    'coefficients', 'relative_risks', 'never_smoker_rates', 'reference_rates', 'standard_populations', 'life_tables',
    'productivity'
] %}

with sets as (
    {% for name in kinds %}
        select dataset, file_id, set_name, '{{ name }}' as kind from {{ loaded(name) }}
        union all
    {% endfor %}
    select dataset, file_id, cause, 'second-hand risk' as kind from {{ loaded('second_hand_risks') }}
    union all
    select dataset, file_id, cause, 'quitting curve' as kind from {{ loaded('quitting_curves') }}
),

problems as (
    select
        min(file_name) || ' and ' || max(file_name) || ' both define the ' || kind || ' named ' || set_name
        || '. Keep the set in one file.' as message
    from sets
    inner join {{ file_names() }} as files using (file_id)
    group by dataset, kind, set_name
    having count(distinct file_id) > 1
)

{{ stop_on('problems') }}
