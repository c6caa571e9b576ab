models:
  - name: estimate_history
    description: >
      One row per refresh, population and analysis. Kept across refreshes.
    data_tests:
      - unique_key:
          arguments:
            key: [refresh_id, dataset, geo, subgroup, year_start, year_end, sex, analysis]
    columns:
      - {name: refresh_id, data_type: integer, description: "{{ doc('refresh_id') }}"}
      - {name: refreshed_at, data_type: timestamp, description: "{{ doc('refreshed_at') }}"}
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
      - {name: deaths, data_type: double, description: "{{ doc('deaths') }}", config: {meta: {is_never_withheld: true}}}
      - {name: attributable_deaths, data_type: double, description: "{{ doc('attributable_deaths') }}"}
      - {name: attributable_fraction, data_type: double, description: "{{ doc('attributable_fraction') }}"}
      - {name: fraction_lower, data_type: double, description: "{{ doc('fraction_lower') }}"}
      - {name: fraction_upper, data_type: double, description: "{{ doc('fraction_upper') }}"}
      - {name: attributable_deaths_change, data_type: double, description: "Change since the last refresh that had this row."}
      - {name: fraction_change, data_type: double, description: "Change in the fraction since the last refresh that had this row."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: changed_by, data_type: varchar, description: "What moved the estimate since it was last published: nothing, data, settings, data and settings, or software. Null the first time."}
      - {name: settings, data_type: varchar, description: "The analysis's settings, as JSON."}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
