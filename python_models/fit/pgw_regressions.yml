models:
  - name: pgw_regressions
    description: >
      One row per negative binomial fit, with its coefficients by age as a list.
