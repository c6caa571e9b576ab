-- One row per place, subgroup, period and analysis, with the gap between men's and women's rates.
select
    dataset, geo, geo_level, subgroup, year_start, year_end, analysis,
    {{ mart_ages() }},
    standardized_rate, comparison_rate, gap_per_100k, gap_without_smoking_per_100k,
    share_explained, share_lower, share_upper, interval_covers, {{ reliable_column() }},
    members_present, members_total,
    {{ flag_columns() }}
from ({{ gaps_with_intervals('sex') }}) as gaps
