models:
  - name: pgw_cell_slopes
    description: >-
      One row per PGW study population, age group and cause, with its coefficient, at the ages that have coefficients.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause]}}

  - name: pgw_cells
    description: >-
      One row per PGW study population, age group and scenario, with its lung cancer rate and never smokers', per 1,000.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, scenario]}}

  - name: pgw_errors
    description: One row per cell, cause and uncertain parameter, with how far it moves the fraction.

  - name: pgw_fit_cells
    description: >-
      One row per cell and cause of a regression: the finest places, at ages 50 to 84.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, subgroup, sex, cause, geo, year, age_start]}}

  - name: pgw_fractions
    description: >-
      One row per study population, age group and cause: the share of its deaths due to smoking, by the method of
      Preston, Glei and Wilmoth as in Fenelon and Preston (2012).
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause, scenario]}}
    config:
      meta:
        title: Preston-Glei-Wilmoth
        settings: [coefficients, model, causes, never_smokers, lung_rates]
        defaults: {ages: 50+, never_smokers: cps2}
        traits: [uses_coefficients, takes_lung_cancer_from_its_rate]
        varied: [never_smokers, coefficients]

  - name: pgw_loadings
    description: One row per coefficient and each independent source of error, with how far the source moves it.

  - name: pgw_other_slopes
    description: >-
      One row per regression, alternative to one of its choices, and age group, with the coefficient that it gives.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, subgroup, sex, cause, choice, alternative, age_start]}}

  - name: pgw_panels
    description: >-
      One row per regression, with a reason if its panel of places, periods and ages has holes, which move every slope.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, subgroup, sex, cause]}}

  - name: pgw_refits
    description: >-
      One row per regression, alternative to one of its choices, and age group, with the coefficient that it gives.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, subgroup, sex, cause, choice, alternative, age_start]}}

  - name: pgw_regressions
    description: One row per negative binomial fit, with its coefficients by age as a list.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, subgroup, sex, cause]}}

  - name: pgw_slopes
    description: One row per analysis, subgroup, sex, cause and age group, with its fitted or published coefficient.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, subgroup, sex, cause, age_start]}}
    columns:
      - {name: coefficient, description: "{{ doc('coefficient') }}"}
      - {name: model_loadings, description: This age's row of a square root of the covariance. Null if unknown.}
      - {name: jackknife_loadings, description: The same for the jackknife's covariance. Null under five places.}

  - name: pgw_year_cells
    description: >-
      One row per cell and cause of a regression in the data's own periods, which `pgw_refits` pools in other ways.
    data_tests:
      - unique_key: {arguments: {key: [dataset, geo, subgroup, year_start, year_end, sex, analysis, cause, age_start]}}

unit_tests:
  - name: lung_cancer_is_its_excess_and_a_cause_without_a_coefficient_has_no_fraction
    model: pgw_fractions
    given:
      - input: ref('pgw_cells')
        rows: [{study_id: 1, age_start: 60, lung_rate_per_1000: 2, never_smoker_rate_per_1000: 0.5}]
      - input: ref('pgw_cell_slopes')
        format: csv
        rows: |
          study_id,age_start,cause,coefficient
          1,60,lung_cancer,0
          1,60,unrelated,0
          1,60,too_sparse_to_fit,
    expect:
      rows: [{cause: lung_cancer, fraction: 0.75}, {cause: unrelated, fraction: 0}, {cause: too_sparse_to_fit, fraction: null}]
