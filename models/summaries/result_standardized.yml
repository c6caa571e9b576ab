models:
  - name: result_standardized
    description: >
      One row per result whose ages fit the standard population.
