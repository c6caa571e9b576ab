-- One row per total of one sex, or of both, with its 95% intervals and whether it is reliable.
with one_sex as (
    select * exclude (places_missing, places_excluded), count(*) over (partition by pair_id) = 2 as has_other_sex
    from {{ ref('estimates') }}
),

pairs as (
    select
        pair_id, dataset, geo, geo_level, subgroup, year_start, year_end, 'both' as sex,
        analysis, method, cause_list, is_all_cause, youngest, oldest, place_groups,
        min(members_present) as members_present,
        max(members_total) as members_total
    from one_sex
    group by all
),

totals as not materialized (
    select * from {{ ref('estimate_totals') }} inner join one_sex using (estimate_id)
),

both_sexes as (
    select pair_id, total_id, grouped_by, total, {{ attribution_sums('totals') }}
    from totals
    where has_other_sex and grouped_by in ('all causes', 'cause')
    group by pair_id, total_id, grouped_by, total
),

results as (
    select *, 'one sex' as result, estimate_id as id from totals
    union all by name
    select
        {{ with_small_holes_approximate('both_sexes') }},
        pairs.* exclude (pair_id), 'both sexes' as result, pair_id as id
    from both_sexes
    inner join pairs using (pair_id)
),

with_errors as (
    select
        results.*,
        errors.interval_covers,
        {{ ratio('results.attributable_deaths', 'results.deaths') }} as attributable_fraction,
        sqrt(errors.variance) as deaths_std_error,
        -- The fraction is a ratio, and its numerator errs with its denominator.
        errors.variance - 2 * attributable_fraction * errors.covariance
        + attributable_fraction * attributable_fraction * errors.deaths_variance as residual_variance,
        {{ ratio('sqrt(' ~ at_least_zero('residual_variance') ~ ')', 'results.deaths') }} as fraction_std_error,
        {{ critical_value('errors', 'results.place_groups') }} as critical_value,
        sqrt(errors.chance_variance) as chance_std_error
    from results
    left join {{ ref('variances') }} as errors using (result, id, total_id)
)

select
    *,
    {{ clamped('attributable_fraction - critical_value * fraction_std_error') }} as fraction_lower,
    {{ clamped('attributable_fraction + critical_value * fraction_std_error') }} as fraction_upper,
    {{ at_least_zero('attributable_deaths - critical_value * deaths_std_error') }} as attributable_deaths_lower,
    attributable_deaths + critical_value * deaths_std_error as attributable_deaths_upper,
    case
        when attributable_deaths is not null
            then deaths >= 20 and chance_std_error <= 0.2 * attributable_deaths and {{ has_enough_deaths() }}
    end as is_reliable
from with_errors
