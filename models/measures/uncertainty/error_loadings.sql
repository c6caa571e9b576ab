-- One row per parameter of `error_effects` and each independent source that it errs with, by one standard error:
-- `loading` in a sum of places, and `own_loading` in a place's own estimate.
with studies as (
    select study_id from {{ ref('study_populations') }}
    where not is_rerun
),

rates as (
    select *, {{ lung_rate_parameter('study_id', 'age_start') }} as parameter
    from {{ ref('lung_rate_parts') }}
    semi join studies using (study_id)
    where rate_per_100k is not null
),

-- Smoothing keeps the parent's totals, so a sum of places errs with the counts as if nothing were smoothed. A place's
-- own smoothed rate errs by the spread of its true rate around it.
of_lung_rates as (
    select
        *, 'count' as part,
        count_error as loading,
        if(level_error is null, count_error, 0) as own_loading
    from rates
    union all
    select *, 'level' as part, 0 as loading, level_error as own_loading from rates
    where level_error is not null
    union all
    select *, 'age' as part, 0 as loading, cell_error as own_loading from rates
    where level_error is not null
),

smoothed as (
    select
        smoothed.*, age_start as rate_age, counts.observed_deaths,
        {{ count_parameter('study_id', 'age_start', "'lung_cancer'") }} as parameter
    from {{ ref('smoothed_lung_rates') }} as smoothed
    semi join studies using (study_id)
    inner join {{ ref('lung_counts') }} as counts using (study_id, age_start)
    where counts.observed_deaths > 0
),

-- A place's count lies off its true rate by the error of the smoothed rate, and by what smoothing left over.
of_lung_counts as (
    select *, 'count' as part, 1 as loading, sqrt(share_left_over) as own_loading from smoothed
    union all
    select *, 'level' as part, 0 as loading, sqrt(observed_deaths * level_variance) as own_loading from smoothed
    union all
    select *, 'age' as part, 0 as loading, sqrt(observed_deaths * cell_variance) as own_loading from smoothed
),

of_places as (
    {% for of in ['rate', 'count'] %}
        select study_id, age_start, rate_age, 'lung {{ of }}' as parameter_name, parameter, part, loading, own_loading
        from of_lung_{{ of }}s
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    *,
    'chance' as kind,
    case part
        when 'count' then {{ count_parameter('study_id', 'rate_age', "'lung_cancer'") }}
        when 'level' then hash('level', study_id)
        when 'age' then hash('age', study_id, rate_age)
    end as source
from of_places
{% for method in methods_with_loadings() %}
    union all by name
    select *, loading as own_loading from {{ ref(method ~ '_loadings') }}
{% endfor %}
union all by name
select
    hash(share_id, smokers) as parameter, hash(round_id, factor) as source, 'survey' as kind,
    loading, loading as own_loading
from {{ ref('share_loadings') }}
