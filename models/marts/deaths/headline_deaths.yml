models:
  - name: headline_deaths
    description: >
      One row per place, period and sex of a dataset's lead analysis. No death is in two rows, so a sum within one
      dataset and period is right. The fraction is the sum of attributable_deaths over the sum of deaths.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, year_start, year_end, sex]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: is_synthetic, data_type: boolean, description: "{{ doc('is_synthetic') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('analysis') }}"}
      - {name: method, data_type: varchar, description: "{{ doc('method') }}"}
      - {name: geo, data_type: varchar, description: "{{ doc('geo') }}"}
      - {name: place_name, data_type: varchar, description: "{{ doc('place_name') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: iso_code, data_type: varchar, description: "{{ doc('iso_code') }}"}
      - {name: parent_name, data_type: varchar, description: "The name of the place that holds it."}
      - {name: widest_geo, data_type: varchar, description: "The widest place that the row is part of, passing over one that lacks more than 5% of its places."}
      - {name: widest_name, data_type: varchar, description: "The name of that place, with how many of its places are there if some are not."}
      - {name: period, data_type: varchar, description: "The year or years, such as 2004 or 2000-2004. Add rows only within one."}
      - {name: period_start, data_type: date, description: "1 January of the first year."}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: deaths, data_type: double, description: "{{ doc('deaths') }}"}
      - {name: attributable_deaths, data_type: double, description: "{{ doc('attributable_deaths') }}"}
      - {name: annual_attributable_deaths, data_type: double, description: "{{ doc('annual_attributable_deaths') }}"}
      - {name: deaths_not_estimated, data_type: double, description: "{{ doc('deaths_not_estimated') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: is_reliable, data_type: boolean, description: "{{ doc('is_reliable') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: caution, data_type: varchar, description: "{{ doc('caution') }}"}
      - {name: approximate_reason, data_type: varchar, description: "{{ doc('approximate_reason') }}"}
