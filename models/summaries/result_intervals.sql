select *, 'regression coefficients' as interval_covers from {{ ref('pgw_intervals') }}
union all
select *, 'relative risks' as interval_covers from {{ ref('risk_intervals') }}
