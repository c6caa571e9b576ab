models:
  - name: variance_explained
    description: >
      One row per analysis, level, subgroup, period and sex: how much of the variance of standardized rates
      across the finest places goes with smoking.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, analysis, geo_level, subgroup, year_start, year_end, sex]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('analysis') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: places, data_type: integer, description: "Places compared."}
      - {name: variance, data_type: double, description: "Variance of the standardized rates."}
      - {name: variance_without_smoking, data_type: double, description: "The same with attributable deaths removed."}
      - {name: variance_explained, data_type: double, description: "1 less the ratio of the two variances."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: places_absent, data_type: varchar, description: "{{ doc('places_absent') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
