models:
  - name: input_standard_populations
    description: >
      One row per weight in the user's own standard populations.
