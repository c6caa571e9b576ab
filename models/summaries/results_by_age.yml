models:
  - name: results_by_age
    description: >
      One row per result, cause and band.
