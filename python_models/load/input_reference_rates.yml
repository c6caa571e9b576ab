models:
  - name: input_reference_rates
    description: >
      One row per pair of smoker and never-smoker rates in the user's own sets.
