models:
  - name: impact_ratios
    description: >
      One row per population, analysis and age group, for places with rows of their own.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end, sex, analysis, age_start]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: geo, data_type: varchar, description: "{{ doc('geo') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('analysis') }}"}
      - {name: method, data_type: varchar, description: "{{ doc('method') }}"}
      - {name: reference, data_type: varchar, description: "{{ doc('reference') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: impact_ratio, data_type: double, description: "The ratio, clamped to 0 to 1."}
      - {name: raw_impact_ratio, data_type: double, description: "The ratio before clamping."}
      - {name: lung_rate_per_100k, data_type: double, description: "The lung cancer death rate used: that of the reference population's band, which may be wider than this age group."}
      - {name: never_smoker_rate_per_100k, data_type: double, description: "{{ doc('never_smoker_rate_per_100k') }}", config: {meta: {is_never_withheld: true}}}
      - {name: reference_smoker_rate_per_100k, data_type: double, description: "The reference population's lung cancer death rate among smokers.", config: {meta: {is_never_withheld: true}}}
      - {name: reference_never_smoker_rate_per_100k, data_type: double, description: "The reference population's lung cancer death rate among never smokers.", config: {meta: {is_never_withheld: true}}}
      - {name: is_supplied, data_type: boolean, description: "Whether the user supplied the ratio."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
