-- One row per life table or gap and each band of an estimate that it rests on, with how far one more attributable
-- death there, and one more death, move its years of life lost or its share explained.
with sides as (
    select gap_id, gap_per_100k, share_explained, 1 as sign, first_estimates as estimates, first_weights as weights
    from {{ ref('gaps') }}
    union all
    select gap_id, gap_per_100k, share_explained, -1 as sign, second_estimates, second_weights
    from {{ ref('gaps') }}
),

members as (
    select * exclude (estimates), len(estimates) > 1 as is_pooled, unnest(estimates) as estimate_id from sides
    where gap_per_100k != 0
),

weighted as (
    select gap_id, estimate_id, is_pooled, sign / gap_per_100k as scale, share_explained, unnest(weights) as band
    from members
)

select
    'gap' as result, weighted.gap_id as id, estimate_id, rates.age_start as band_start, weighted.is_pooled,
    weighted.scale * weighted.band.per_death as per_attributable_death,
    -weighted.share_explained * per_attributable_death as per_death
from weighted
inner join {{ ref('estimate_rates') }} as rates using (estimate_id)
where {{ ages_within('rates', 'weighted.band') }}
union all
select
    'years of life lost' as result, estimate_id as id, estimate_id, age_start as band_start, false as is_pooled,
    -years_per_death_without_smoking as per_attributable_death,
    years_per_death_without_smoking - years_per_death as per_death
from {{ ref('life_table_ages') }}
where per_death is not null
