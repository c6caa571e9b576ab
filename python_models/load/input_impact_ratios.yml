models:
  - name: input_impact_ratios
    description: >
      One row per smoking impact ratio that the user supplied.
