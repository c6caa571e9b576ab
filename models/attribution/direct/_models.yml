models:
  - name: direct_errors
    description: >-
      One row per cell, cause and uncertain parameter, with how far it moves the fraction: the survey's shares, and one
      unit of the log of a fitted risk, for the share of the cell's ages that its band holds.

  - name: direct_fractions
    description: >-
      One row per study population, age group and cause: the share of its deaths due to smoking, by the prevalence
      method's formula with the risks of `survey_regressions` and the shares of `survey_shares` (Lariscy, Hummer and
      Rogers 2018).
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause]}}
    config:
      meta:
        title: direct
        settings: [adjust_for, causes]
        defaults: {ages: 35+}
        traits: [fits_risks, needs_every_cause]
        varied: []

  - name: direct_loadings
    description: >-
      One row per fitted risk and each independent source of error, with how far the source moves the risk's log.
