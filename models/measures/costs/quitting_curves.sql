-- One row per dataset, cause list, cause and time after quitting, with the share of a smoker's excess risk that has
-- gone: by GBD's curves or the user's own, and by Kontis et al.'s.
with shipped as (
    select * from {{ ref('shipped_quitting_curves') }}
),

gbd as (
    select * exclude (set_name) from shipped
    where set_name = 'gbd_2019'
),

given as (
    select *, 'main' as curves from ({{ with_shipped(loaded('quitting_curves'), 'gbd', name='cause') }})
    union all by name
    select datasets.dataset, shipped.*, 'other' as curves
    from {{ loaded('datasets') }} as datasets
    cross join shipped
    where shipped.set_name = 'kontis_2014'
),

points as (
    select dataset, curves, cause as curve, years_since_quitting as x, excess_risk_remaining as y from given
    union
    select dataset, curves, cause as curve, 0 as x, 1 as y from given
),

sets as (
    select distinct curves from given
),

-- A cause with no curve takes that of its group of diseases.
wanted as (
    select
        dataset, causes.cause_list, cause, curves, unnest([5, 10, 20]) as years_after,
        case
            when own.cause is not null then cause
            when causes.cause_group = 'cancers' then 'lung_cancer'
            when causes.cause_group = 'cardiovascular' then 'ischemic_heart_disease'
            else 'copd'
        end as curve
    from (select distinct dataset, cause_list, cause, cause_group from {{ ref('list_causes') }}) as causes
    cross join sets
    left join (select distinct dataset, curves, cause from given) as own using (dataset, curves, cause)
),

remaining as (
    {{ interpolated('wanted', 'years_after', 'points', 'dataset, curves, curve', 'remaining') }}
)

select
    dataset, cause_list, cause, years_after,
    1 - max(remaining) filter (where curves = 'main') as gone,
    1 - max(remaining) filter (where curves = 'other') as gone_by_other_curves
from remaining
group by all
