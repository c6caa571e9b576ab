models:
  - name: age_weights
    description: >-
      One row per study population and age group, with what one death there loses: years by the widest place's life
      table (as in SAMMEC), years by the standard life table, and production.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start]}}

  - name: estimate_losses
    description: >-
      One row per estimate and cause, or all causes, with the years and the production that its attributable deaths
      lost.
    data_tests:
      - unique_key: {arguments: {key: [result, id, total]}}

  - name: quitting_cells
    description: One row per scenario and each cell and cause of a prevalence estimate's latest period.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, scenario, study_id, age_start, cause]}}

  - name: quitting_curves
    description: >-
      One row per dataset, cause list, cause and time after quitting, with the share of a smoker's excess risk that has
      gone: by GBD's curves or the user's own, and by Kontis et al.'s.
    data_tests:
      - unique_key: {arguments: {key: [dataset, cause_list, cause, years_after]}}
