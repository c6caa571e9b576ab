models:
  - name: analysis_ages
    description: >-
      One row per analysis that has an estimate, with the ages asked for narrowed to those that it has a fraction for.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis]}}

  - name: attributed_cells
    description: One row per study population, age group and cause within the analysis's ages.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause]}}
    columns:
      - {name: deaths, description: The deaths that have an estimate.}
      - {name: deaths_not_estimated, description: "{{ doc('deaths_not_estimated') }}"}
      - {name: attributable_deaths, description: "Deaths times the method's fraction, floored at zero."}
      - {name: exposure_geo, description: The place whose survey or lung cancer rate was used.}
      - {name: reason, description: "Why the cell is not complete, or null."}

  - name: exposures_by_age
    description: >-
      One row per study population and age group, with what its measure of smoking rests on: a lung cancer rate or a
      survey.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start]}}

  - name: lung_rate_parts
    description: >-
      One row per study population and age group whose fraction rests on a lung cancer rate, and each age group whose
      count is part of that rate, with the standard errors per 100,000 that the part adds.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, rate_age]}}
