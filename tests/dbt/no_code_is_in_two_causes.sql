with ranges as (
    select * from {{ ref('cause_ranges') }}
),

problems as (
    select distinct
        dataset || ': in the cause list ' || cause_list || ', the ' || code_system || ' code '
        || chr((greatest(one.low, other.low) // 1000)::integer)
        || printf('%02d.%d', greatest(one.low, other.low) % 1000 // 10, greatest(one.low, other.low) % 10)
        || ' falls under both ' || one.cause || ' and ' || other.cause || '. Give it to one of them.' as message
    from ranges as one
    inner join ranges as other using (dataset, cause_list, code_system)
    where one.cause < other.cause and one.low <= other.high and other.low <= one.high
)

{{ stop_on('problems') }}
