models:
  - name: pooled_cells
    description: >-
      One row per population of a dataset with `period_years`, band, cause list and cause: the true count of the period,
      from its years, each counted and checked by itself.
    data_tests:
      - unique_key: {arguments: {key: [population_id, age_start, cause_list, cause]}}

  - name: pooled_populations
    description: >-
      One row per population as it is published, with the populations of the files that are its `members`: itself, or
      under a dataset's `period_years` the years of its period.
    data_tests:
      - unique_key: {arguments: {key: [population_id]}}
    columns:
      - {name: population_id, description: "That of the first member, whose causes and ICD revision stand for the period's."}
      - {name: is_pooled, description: The dataset has `period_years`.}
      - {name: members, description: The populations of the files that it adds up.}
      - {name: years_covered, description: How many years of the period they have.}
