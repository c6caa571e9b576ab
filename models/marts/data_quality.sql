select * from {{ ref('validation_results') }}
