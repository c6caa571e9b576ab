models:
  - name: regional_gaps
    description: >
      One row per analysis, comparison, subgroup, period and sex: the gap between two pooled groups of places.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, analysis, comparison, subgroup, year_start, year_end, sex]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('analysis') }}"}
      - {name: comparison, data_type: varchar, description: "The name of the comparison."}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: places, data_type: integer, description: "Places pooled on the first side."}
      - {name: comparison_places, data_type: integer, description: "Places pooled on the other side."}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: standardized_rate, data_type: double, description: "{{ doc('standardized_rate') }}"}
      - {name: comparison_rate, data_type: double, description: "{{ doc('comparison_rate') }}"}
      - {name: gap_per_100k, data_type: double, description: "{{ doc('gap_per_100k') }}"}
      - {name: gap_without_smoking_per_100k, data_type: double, description: "{{ doc('gap_without_smoking_per_100k') }}"}
      - {name: share_explained, data_type: double, description: "{{ doc('share_explained') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_reliable, data_type: boolean, description: "{{ doc('gap_is_reliable') }}"}
      - {name: places_absent, data_type: varchar, description: "{{ doc('places_absent') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: share_lower, data_type: double, description: "{{ doc('share_lower') }}"}
      - {name: share_upper, data_type: double, description: "{{ doc('share_upper') }}"}
      - {name: interval_covers, data_type: varchar, description: "{{ doc('interval_covers') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
