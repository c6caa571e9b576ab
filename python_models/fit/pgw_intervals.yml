models:
  - name: pgw_intervals
    description: >
      One row per result and cause, and per total, with limits from draws of the coefficients.
