models:
  - name: gompertz_sex_differences
    description: >
      One row per population of both sexes: whether women's and men's lung cancer curves differ.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: geo, data_type: varchar, description: "{{ doc('geo') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: p_intercept, data_type: double, description: "p-value of the sex difference in the intercept."}
      - {name: p_age, data_type: double, description: "p-value of the sex difference in the age term."}
      - {name: p_age_squared, data_type: double, description: "p-value of the sex difference in the squared term."}
      - {name: intercept_ratio, data_type: double, description: "Women's intercept over men's."}
      - {name: age_slope_ratio, data_type: double, description: "Women's age term over men's."}
      - {name: age_squared_ratio, data_type: double, description: "Women's squared term over men's."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
