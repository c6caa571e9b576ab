models:
  - name: attributable_deaths
    description: >
      One row per population and analysis, over all causes and the analysis's ages.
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
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: deaths, data_type: double, description: "{{ doc('deaths') }}"}
      - {name: attributable_deaths, data_type: double, description: "{{ doc('attributable_deaths') }}"}
      - {name: annual_attributable_deaths, data_type: double, description: "{{ doc('annual_attributable_deaths') }}"}
      - {name: attributable_fraction, data_type: double, description: "{{ doc('attributable_fraction') }}"}
      - {name: unfloored_attributable_deaths, data_type: double, description: "{{ doc('unfloored_attributable_deaths') }}"}
      - {name: deaths_not_estimated, data_type: double, description: "{{ doc('deaths_not_estimated') }}"}
      - {name: fraction_lower, data_type: double, description: "{{ doc('fraction_lower') }}"}
      - {name: fraction_upper, data_type: double, description: "{{ doc('fraction_upper') }}"}
      - {name: attributable_deaths_lower, data_type: double, description: "{{ doc('attributable_deaths_lower') }}"}
      - {name: attributable_deaths_upper, data_type: double, description: "{{ doc('attributable_deaths_upper') }}"}
      - {name: interval_covers, data_type: varchar, description: "{{ doc('interval_covers') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: attributable_deaths_at_least, data_type: double, description: "{{ doc('attributable_deaths_at_least') }}"}
      - {name: attributable_deaths_at_most, data_type: double, description: "{{ doc('attributable_deaths_at_most') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: deaths_std_error, data_type: double, description: "{{ doc('deaths_std_error') }}"}
      - {name: fraction_std_error, data_type: double, description: "{{ doc('fraction_std_error') }}"}
      - {name: is_reliable, data_type: boolean, description: "{{ doc('is_reliable') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: chance_std_error, data_type: double, description: "{{ doc('chance_std_error') }}"}
      - {name: caution, data_type: varchar, description: "{{ doc('caution') }}"}
      - {name: approximate_reason, data_type: varchar, description: "{{ doc('approximate_reason') }}"}
