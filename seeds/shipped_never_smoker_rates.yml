seeds:
  - name: shipped_never_smoker_rates
    description: >
      One row per set, sex and age of lung cancer death rates among never smokers. `cps2` is from
      Thun et al. (1997) and `nhis` from the NHIS linked files, both as printed in Table 1 of
      Lariscy, Hummer and Rogers.
    config:
      column_types:
        set_name: varchar
        sex: varchar
        age_start: integer
        age_end: integer
        never_smoker_rate_per_100k: double
