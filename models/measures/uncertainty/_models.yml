models:
  - name: error_effects
    description: >-
      One row per estimated cell, cause and uncertain parameter, with how far the parameter moves the cell's
      attributable deaths: by one standard error, or by one unit where `error_loadings` gives the errors.

  - name: error_loadings
    description: >-
      One row per parameter of `error_effects` and each independent source that it errs with, by one standard error:
      `loading` in a sum of places, and `own_loading` in a place's own estimate.
    data_tests:
      - unique_key: {arguments: {key: [parameter, source, rate_age], may_be_null: [rate_age]}}

  - name: error_terms
    description: >-
      One row per life table or gap and each band of an estimate that it rests on, with how far one more attributable
      death there, and one more death, move its years of life lost or its share explained.
    data_tests:
      - unique_key: {arguments: {key: [result, id, estimate_id, band_start]}}
