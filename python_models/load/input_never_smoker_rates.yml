models:
  - name: input_never_smoker_rates
    description: >
      One row per never-smoker lung cancer rate in the user's own sets.
