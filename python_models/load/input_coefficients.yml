models:
  - name: input_coefficients
    description: >
      One row per PGW coefficient in the user's own sets.
