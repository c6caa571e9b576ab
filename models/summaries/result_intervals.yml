models:
  - name: result_intervals
    description: >
      One row per result and cause, and per total, that has an interval.
