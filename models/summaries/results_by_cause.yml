models:
  - name: results_by_cause
    description: >
      One row per result and cause.
