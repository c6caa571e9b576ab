seeds:
  - name: shipped_reference_rates
    description: >
      One row per sex and age of CPS-II lung cancer death rates among smokers and never smokers.
      They come from one secondary source, not from Peto et al. (1992), and can be replaced.
    config:
      column_types:
        set_name: varchar
        sex: varchar
        age_start: integer
        age_end: integer
        smoker_rate_per_100k: double
        never_smoker_rate_per_100k: double
