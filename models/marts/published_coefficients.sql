select dataset, set_name as coefficients, sex, cause, {{ mart_ages() }}, coefficient
from {{ ref('coefficient_sets') }}
