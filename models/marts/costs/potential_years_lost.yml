models:
  - name: potential_years_lost
    description: >
      One row per population and analysis, with the years of life and the production that its deaths from smoking lost.
      An open age group that starts under 80 is left out.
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
      - {name: years_lost, data_type: double, description: "{{ doc('years_lost') }}"}
      - {name: years_lost_lower, data_type: double, description: "The lower 95% limit of years_lost."}
      - {name: years_lost_upper, data_type: double, description: "The upper 95% limit of years_lost."}
      - {name: years_lost_at_least, data_type: double, description: "The least that years_lost can be, where counts are not exact."}
      - {name: years_lost_at_most, data_type: double, description: "The most that years_lost can be. Null where nothing limits it."}
      - {name: standard_years_lost, data_type: double, description: "{{ doc('standard_years_lost') }}"}
      - {name: standard_years_lost_lower, data_type: double, description: "The lower 95% limit of standard_years_lost."}
      - {name: standard_years_lost_upper, data_type: double, description: "The upper 95% limit of standard_years_lost."}
      - {name: standard_years_lost_at_least, data_type: double, description: "The least that standard_years_lost can be, where counts are not exact."}
      - {name: standard_years_lost_at_most, data_type: double, description: "The most that standard_years_lost can be. Null where nothing limits it."}
      - {name: productivity_lost, data_type: double, description: "{{ doc('productivity_lost') }}"}
      - {name: productivity_lost_lower, data_type: double, description: "The lower 95% limit of productivity_lost."}
      - {name: productivity_lost_upper, data_type: double, description: "The upper 95% limit of productivity_lost."}
      - {name: productivity_lost_at_least, data_type: double, description: "The least that productivity_lost can be, where counts are not exact."}
      - {name: productivity_lost_at_most, data_type: double, description: "The most that productivity_lost can be. Null where nothing limits it."}
      - {name: currency, data_type: varchar, description: "{{ doc('currency') }}"}
      - {name: price_year, data_type: integer, description: "{{ doc('price_year') }}"}
      - {name: interval_covers, data_type: varchar, description: "{{ doc('interval_covers') }}"}
      - {name: is_reliable, data_type: boolean, description: "{{ doc('is_reliable') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: caution, data_type: varchar, description: "{{ doc('productivity_caution') }}"}
