models:
  - name: gompertz_all_cause_fits
    description: >
      One row per population: the quadratic Gompertz curve of all-cause death rates, as the contrast.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end, sex]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: geo, data_type: varchar, description: "{{ doc('geo') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: age_groups, data_type: integer, description: "{{ doc('age_groups') }}"}
      - {name: intercept, data_type: double, description: "{{ doc('intercept') }}"}
      - {name: age_slope, data_type: double, description: "{{ doc('age_slope') }}"}
      - {name: age_squared, data_type: double, description: "{{ doc('age_squared') }}"}
      - {name: r_squared, data_type: double, description: "{{ doc('r_squared') }}"}
      - {name: modal_age, data_type: double, description: "{{ doc('modal_age') }}"}
      - {name: modal_age_change_per_year, data_type: double, description: "{{ doc('modal_age_change_per_year') }}"}
      - {name: is_modal_age_outside, data_type: boolean, description: "{{ doc('is_modal_age_outside') }}"}
      - {name: modal_age_trend, data_type: varchar, description: "{{ doc('modal_age_trend') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: modal_age_trend_periods, data_type: integer, description: "{{ doc('modal_age_trend_periods') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: modal_age_lower, data_type: double, description: "{{ doc('modal_age_lower') }}"}
      - {name: modal_age_upper, data_type: double, description: "{{ doc('modal_age_upper') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
