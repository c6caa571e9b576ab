models:
  - name: input_relative_risks
    description: >
      One row per relative risk in the user's own sets.
