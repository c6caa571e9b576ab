models:
  - name: estimate_rates
    description: >-
      One row per estimate and age band that has a population, with its deaths from all causes and those due to smoking.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, age_start]}}

  - name: gap_groups
    description: One row per side of a comparison of places, pooled and standardized.

  - name: gaps
    description: >-
      One row per gap in standardized rates between two groups of places, the sexes or two subgroups, with the share of
      it that goes when smoking is removed.
    data_tests:
      - unique_key: {arguments: {key: [gap_id]}}

  - name: life_table_ages
    description: One row per estimate and age band of its life table, with and without the deaths that smoking caused.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, age_start]}}

  - name: standardized_estimates
    description: >-
      One row per estimate whose ages fit the standard population, with its death rate with and without smoking.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id]}}
