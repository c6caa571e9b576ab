-- One row per study population that is smoothed with others, with its family: the places that have the same parents, in
-- its period. Each one's rate rests on the counts of all, so a hole in any of them is the `reason` of all.
{% set family = 'dataset, studies.analysis, studies.subgroup, families.family' %}
{% set period = 'studies.year_start, studies.sex' %}
{% set every_cell = 'count(distinct study_id) * count(distinct counts.age_start)' %}

with siblings as (
    select
        studies.study_id,
        dense_rank() over (order by {{ family }}, {{ period }}) as family_id,
        count(distinct geo) over (partition by {{ family }}) as places,
        places * (studies.year_end - studies.year_start + 1)
        > sum(if(studies.is_usable, studies.years_covered, 0)) over (partition by {{ family }}, {{ period }})
            as lacks_a_place
    from {{ ref('study_populations') }} as studies
    inner join {{ place_families() }} as families using (dataset, geo)
    where studies.lung_rates = 'smoothed' and studies.is_finest
    qualify places > 1
),

holes as (
    select
        siblings.family_id,
        {{ first_reason(
            'min(counts.reason)', reason_if('bool_or(siblings.lacks_a_place) or count(counts.age_start) < ' ~ every_cell, 'absent')
        ) }} as reason
    from siblings
    left join {{ ref('lung_counts') }} as counts using (study_id)
    group by siblings.family_id
)

select siblings.study_id, family_id, holes.reason
from siblings
inner join holes using (family_id)
