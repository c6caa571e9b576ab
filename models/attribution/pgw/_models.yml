models:
  - name: pgw_fractions
    config:
      meta:
        title: Preston-Glei-Wilmoth
        settings: [coefficients, model, causes, never_smokers, lung_rates]
        defaults: {ages: 50+, never_smokers: cps2}
        traits: [uses_coefficients, takes_lung_cancer_from_its_rate]
        varied: [never_smokers, coefficients]

  - name: pgw_slopes
    description: One row per analysis, subgroup, sex, cause and age group.
    columns:
      - {name: coefficient, description: "{{ doc('coefficient') }}"}
      - {name: model_loadings, description: This age's row of a square root of the covariance. Null if unknown.}
      - {name: jackknife_loadings, description: The same for the jackknife's covariance. Null under five places.}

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
