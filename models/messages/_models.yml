models:
  - name: analysis_notes
    description: One row per analysis and note on what it left out or assumed, with the note's place in the list.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, position]}}

  - name: analysis_obstacles
    description: One row per analysis that can use no population, with the obstacle in words and what to do about it.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis]}}

  - name: estimate_remarks
    description: >-
      One row per estimate, and per pair of estimates for both sexes, with its cautions and what makes it approximate.
    data_tests:
      - unique_key: {arguments: {key: [result, id]}}

  - name: forecast_notes
    description: >-
      One row per analysis that has an estimate, with why it has no forecast, or which places have none, and any future
      population that is not used.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis]}}
