-- One row per analysis, comparison of two groups of places, subgroup, period and sex.
select
    dataset, analysis, subgroup, year_start, year_end, sex, comparison,
    {{ mart_ages() }},
    standardized_rate, comparison_rate, gap_per_100k, gap_without_smoking_per_100k,
    share_explained, share_lower, share_upper, interval_covers, {{ reliable_column() }},
    places, comparison_places, places_absent,
    {{ flag_columns() }}
from ({{ gaps_with_intervals('regional') }}) as gaps
