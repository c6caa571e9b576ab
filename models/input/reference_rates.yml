models:
  - name: reference_rates
    description: >
      One row per pair of reference rates open to a dataset: its own and the shipped ones.
