models:
  - name: pgw_slopes
    description: >
      One row per analysis, subgroup, sex, cause and age, with its fitted or published coefficient.
