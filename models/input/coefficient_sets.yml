models:
  - name: coefficient_sets
    description: >
      One row per PGW coefficient open to a dataset: its own and the published ones.
