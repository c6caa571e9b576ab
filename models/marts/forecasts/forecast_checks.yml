models:
  - name: forecast_checks
    description: >
      One row per place, subgroup, sex, analysis and horizon: the latest period as it would have been forecast that many
      years before, from nothing later.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end, sex, analysis, horizon_years]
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
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: forecast_fraction, data_type: double, description: "The share of deaths due to smoking that was forecast."}
      - {name: fraction_lower, data_type: double, description: "The lower 95% limit of the forecast fraction. Such limits covered 90% on other countries."}
      - {name: fraction_upper, data_type: double, description: "The upper 95% limit. The limits take the coefficients, never smokers' rates and population as exact."}
      - {name: observed_fraction, data_type: double, description: "The share at the rates that came. A sum of places is taken as one population, and nothing is smoothed."}
      - {name: unchanged_fraction, data_type: double, description: "The forecast share had the lung cancer rates stayed at the origin's."}
      - {name: is_within_interval, data_type: boolean, description: "Whether observed_fraction lies between the limits."}
      - {name: scored_with, data_type: varchar, description: "The published coefficients that stand in for a refit's, which have seen the later years. Otherwise null."}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
