models:
  - name: forecasts
    description: >
      One row per place, subgroup, sex, analysis and future year: the share of deaths that smoking is forecast to cause,
      5 to 20 years after the latest period.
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
      - {name: origin_year, data_type: integer, description: "{{ doc('origin_year') }}"}
      - {name: horizon_years, data_type: integer, description: "{{ doc('horizon_years') }}"}
      - {name: is_indicative, data_type: boolean, description: "{{ doc('is_indicative') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: attributable_fraction, data_type: double, description: "{{ doc('attributable_fraction') }}"}
      - {name: fraction_lower, data_type: double, description: "The lower 95% limit of the forecast fraction. Such limits covered 90% on other countries."}
      - {name: fraction_upper, data_type: double, description: "The upper 95% limit. The limits take the coefficients, never smokers' rates and population as exact."}
      - {name: deaths, data_type: double, description: "Deaths from all causes forecast for the year. Null unless the files hold a plausible population for it."}
      - {name: attributable_deaths, data_type: double, description: "Those of the forecast deaths that are due to smoking."}
      - {name: attributable_deaths_lower, data_type: double, description: "The lower 95% limit of attributable_deaths."}
      - {name: attributable_deaths_upper, data_type: double, description: "The upper 95% limit of attributable_deaths."}
      - {name: icd_changed_in, data_type: integer, description: "The year of a change of ICD revision in the last ten years, if the files' codes show one. A step of 4% in the counts moves forecast rates by 6-12%."}
      - {name: is_reliable, data_type: boolean, description: "False if the row is incomplete, takes its coefficients from a refit that chance has shrunk, or has a given population that implies a change of over 5% a year."}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
