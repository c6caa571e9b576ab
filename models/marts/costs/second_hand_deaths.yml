models:
  - name: second_hand_deaths
    description: >
      One row per population, analysis and cause, with the deaths of non-smokers that others' smoke caused. They are in no
      other mart's total. The formula is this project's reading of the method.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end, sex, analysis, cause]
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
      - {name: cause, data_type: varchar, description: "{{ doc('cause') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: deaths, data_type: double, description: "{{ doc('deaths') }}"}
      - {name: attributable_deaths, data_type: double, description: "Deaths due to second-hand smoke in the period."}
      - {name: annual_attributable_deaths, data_type: double, description: "Deaths due to second-hand smoke in a year."}
      - {name: attributable_deaths_lower, data_type: double, description: "{{ doc('attributable_deaths_lower') }}"}
      - {name: attributable_deaths_upper, data_type: double, description: "{{ doc('attributable_deaths_upper') }}"}
      - {name: attributable_deaths_at_least, data_type: double, description: "{{ doc('attributable_deaths_at_least') }}"}
      - {name: attributable_deaths_at_most, data_type: double, description: "{{ doc('attributable_deaths_at_most') }}"}
      - {name: interval_covers, data_type: varchar, description: "{{ doc('interval_covers') }}"}
      - {name: is_reliable, data_type: boolean, description: "{{ doc('is_reliable') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
