models:
  - name: result_totals
    description: >
      One row per result.
