seeds:
  - name: shipped_age_factors
    description: >
      One row per age group, with a smoker's excess risk of vascular disease over that at 55-64. These are our ratios
      from GBD 2019's risks of heart disease at 20 cigarettes a day, averaged over the sexes.
    config:
      column_types:
        age_start: integer
        age_end: integer
        factor: double
