models:
  - name: place_years
    description: >
      One row per place, subgroup, period and sex, with or without rows of its own.
