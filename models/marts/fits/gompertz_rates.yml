models:
  - name: gompertz_rates
    description: >
      One row per population and age group, with observed and fitted rates.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end, sex, age_start]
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
      - {name: age_midpoint, data_type: double, description: "The x of the fit.", config: {meta: {is_never_withheld: true}}}
      - {name: lung_rate_per_100k, data_type: double, description: "The observed lung cancer death rate."}
      - {name: fitted_lung_rate_per_100k, data_type: double, description: "The fitted lung cancer death rate.", config: {meta: {is_never_withheld: true}}}
      - {name: all_cause_rate_per_100k, data_type: double, description: "The observed all-cause death rate."}
      - {name: fitted_all_cause_rate_per_100k, data_type: double, description: "The fitted all-cause death rate.", config: {meta: {is_never_withheld: true}}}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
