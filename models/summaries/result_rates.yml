models:
  - name: result_rates
    description: >
      One row per result and band that has a population and an estimate.
