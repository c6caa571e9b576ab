-- One row per analysis that has an estimate, with the ages asked for narrowed to those that it has a fraction for.
with cells as (
    select study_id, age_start, count(fraction) > 0 as is_estimated
    from ({{ fractions_of_all_methods() }}) as fractions
    where scenario = 'observed'
    group by all
)

select studies.dataset, studies.analysis, min(age_start) as youngest, max(totals.age_end) as oldest
from cells
inner join {{ ref('study_cells') }} as totals using (study_id, age_start)
inner join {{ ref('study_populations') }} as studies using (study_id)
where age_start >= studies.youngest and totals.age_end <= studies.oldest
group by all
-- Age groups that match nothing but 85+ would pass for the answer at 50 and over.
having
    bool_or(cells.is_estimated and totals.deaths is not null)
    and (min(age_start) < 85 or min(studies.youngest) >= 85)
