-- One row per gap, with the 95% interval of the share that goes with smoking.
{{ config(materialized='ephemeral') }}

select
    gaps.*,
    errors.interval_covers,
    {{ critical_value('errors', 'gaps.place_groups') }} * sqrt(errors.variance) as margin,
    gaps.share_explained - margin as share_lower,
    gaps.share_explained + margin as share_upper
from {{ ref('gaps') }} as gaps
left join {{ ref('variances') }} as errors on gaps.gap_id = errors.id and errors.result = 'gap'
