models:
  - name: pgw_coefficients
    description: >
      One row per PGW analysis, subgroup, sex, cause and age group. A published set appears once, under
      subgroup `all`, and serves every subgroup.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, analysis, subgroup, sex, cause, age_start]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('analysis') }}"}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: cause, data_type: varchar, description: "{{ doc('cause') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: coefficient, data_type: double, description: "{{ doc('coefficient') }}"}
      - {name: std_error, data_type: double, description: "Its standard error. Null for a published set."}
      - {name: coefficient_lower, data_type: double, description: "Lower 95% limit."}
      - {name: coefficient_upper, data_type: double, description: "Upper 95% limit."}
      - {name: is_fitted, data_type: boolean, description: "Whether it was fitted on this dataset."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: jackknife_std_error, data_type: double, description: "The standard error from leaving out one place at a time, which the limits use. Null with under 5 places."}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
