-- One row per population, analysis and other subgroup, with the gap between their rates.
select
    {{ mart_key() }}, analysis,
    comparison as comparison_subgroup,
    {{ mart_ages() }},
    standardized_rate, comparison_rate, gap_per_100k, gap_without_smoking_per_100k,
    share_explained, share_lower, share_upper, interval_covers, {{ reliable_column() }},
    members_present, members_total,
    {{ flag_columns() }}
from ({{ gaps_with_intervals('subgroup') }}) as gaps
