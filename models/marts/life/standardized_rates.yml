models:
  - name: standardized_rates
    description: >
      One row per population and analysis: the all-cause age-standardized death rate, with and without
      smoking.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end, sex, analysis]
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
      - {name: standard_population, data_type: varchar, description: "{{ doc('standard_population') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: standardized_rate, data_type: double, description: "{{ doc('standardized_rate') }}"}
      - {name: rate_lower, data_type: double, description: "Lower 95% gamma limit of standardized_rate."}
      - {name: rate_upper, data_type: double, description: "Upper 95% gamma limit of standardized_rate."}
      - {name: standardized_rate_without_smoking, data_type: double, description: "The same with attributable deaths removed, per 100,000."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: interval_covers, data_type: varchar, description: "{{ doc('interval_covers') }}"}
      - {name: is_reliable, data_type: boolean, description: "False where the rates rest on under 20 deaths, or the rate without smoking on many cells with few lung cancer deaths."}
