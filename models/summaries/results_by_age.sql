with summed as (
    select
        result_id,
        cause,
        band_start as age_start,
        band_end as age_end,
        {{ attribution_sums() }},
        {{ exact_sum('lung_basis') }} as lung_basis,
        bool_and(is_complete and is_band_whole) as is_complete
    from {{ ref('result_bands') }}
    inner join {{ ref('attributed_cells') }} using (unit_id, age_start, age_end)
    group by result_id, cause, band_start, band_end
)

select *, {{ fraction_and_basis() }} from summed
