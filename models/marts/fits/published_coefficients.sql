-- One row per dataset, set of PGW coefficients, sex, cause and age group: the shipped sets and the dataset's own,
-- whether or not an analysis uses them.
select dataset, set_name as coefficients, sex, cause, {{ mart_ages() }}, coefficient
from {{ reference_sets('coefficients') }}
