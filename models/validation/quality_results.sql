-- One row per analysis, with the range of its published fractions, and per file with a future population.
with fractions as (
    {% for mart in ['attributable_deaths', 'attributable_deaths_by_cause', 'attributable_deaths_by_age'] %}
        select dataset, analysis, attributable_fraction as fraction, deaths, is_complete, withheld_reason
        from {{ ref(mart) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

-- Range checks pass on null, and a frame cannot tell null from NaN, so those are counted here.
select
    dataset,
    'analysis ' || analysis as subject,
    min(fraction) filter (where isfinite(fraction)) as lowest_fraction,
    round(max(fraction) filter (where isfinite(fraction)), 9) as highest_fraction,
    count(*) filter (
        where not isfinite(fraction) or (fraction is null and deaths > 0 and is_complete and withheld_reason is null)
    ) as fractions_not_finite
from fractions
group by all
union all by name
select dataset, files.file_name as subject, (not bool_and(given.is_plausible))::integer as is_implausible
from {{ ref('given_populations') }} as given
inner join {{ file_names() }} as files using (file_id)
group by all
