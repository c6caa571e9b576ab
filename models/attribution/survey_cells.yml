models:
  - name: survey_cells
    description: >
      One row per unit and band that has a survey or a supplied ratio for its cohort.
