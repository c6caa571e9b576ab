models:
  - name: absent_places
    description: >-
      One row per analysis, subgroup, period, sex and smallest place that should have an estimate and has none.
    data_tests:
      - unique_key: {arguments: {key: [dataset, geo, subgroup, year_start, year_end, sex, analysis]}}

  - name: estimate_bands
    description: >-
      One row per estimate, study population and age group, with the band that all the estimate's parts share.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, study_id, age_start]}}

  - name: estimate_parts
    description: One row per estimate and each study population that it adds up.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, member]}}

  - name: estimates
    description: >-
      One row per estimate: a place, subgroup, period and sex within an analysis, roll-ups included.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id]}}
    columns:
      - {name: estimate_id, description: Identifies the row within one build.}
      - {name: youngest, description: "First age of the analysis, narrowed to what its data cover."}
      - {name: oldest, description: "Last age, likewise."}
      - {name: lacking, description: "The reason, if a place or a year is absent from it."}

  - name: gamma_limits
    description: One row per standardized rate, with its 95% gamma limits.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id]}}

  - name: totals_with_intervals
    description: One row per total of one sex, or of both, with its 95% intervals and whether it is reliable.
    data_tests:
      - unique_key: {arguments: {key: [result, id, total_id]}}

  - name: variances
    description: >-
      One row per total, loss, years of life lost and gap, with its variance from every measured source of error.
    data_tests:
      - unique_key: {arguments: {key: [result, id, total_id], may_be_null: [total_id]}}
