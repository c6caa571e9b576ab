models:
  - name: forecast_ages
    description: One row per forecast and age group of its fraction, with all that PGW's formula needs.

  - name: forecast_cells
    description: >-
      One row per period of a series and age group from 35, with its people and deaths, and the analysis's coefficient
      and never smokers' rate.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, age_start, age_end]}}

  - name: forecast_fractions
    description: One row per forecast, with PGW's fraction at the forecast lung cancer rates and at their 95% limits.
    data_tests:
      - unique_key: {arguments: {key: [forecast_id]}}

  - name: forecast_periods
    description: One row per estimate that belongs to a series which may be forecast.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id]}}

  - name: forecast_regressions
    description: >-
      One row per forecast and age group from 50, with its log lung cancer rate and that rate's covariances by age.
    data_tests:
      - unique_key: {arguments: {key: [forecast_id, age_start]}}

  - name: forecast_targets
    description: >-
      One row per forecast: a series, the period that it starts from, and a horizon.

  - name: given_populations
    description: >-
      One row per forecast, place, file and age group with a population for the forecast's year, judged against the
      place's last observed one.
    data_tests:
      - unique_key: {arguments: {key: [forecast_id, is_own, geo, file_id, age_start]}}
