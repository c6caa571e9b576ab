models:
  - name: prevalence_errors
    description: >-
      One row per cell, cause and uncertain parameter, with how far it moves the fraction: the two risks and the survey.

  - name: prevalence_fractions
    description: >-
      One row per study population, age group and cause: the share of its deaths due to smoking, from the shares of
      current and former smokers and their relative risks (Kong et al. 2016).
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause]}}
    config:
      meta:
        title: smoking prevalence
        settings: [relative_risks, causes, lag_years, former_smokers, cigarettes_per_day]
        defaults: {ages: 40+, relative_risks: cps2, lag_years: 0}
        traits: [uses_prevalence]
        varied: [relative_risks, lag_years, cigarettes_per_day]

unit_tests:
  - name: former_smokers_count_only_where_the_analysis_asks
    model: prevalence_fractions
    given:
      - input: ref('study_populations')
        rows:
          - {study_id: 1, method: prevalence, former_smokers: true}
          - {study_id: 2, method: prevalence, former_smokers: false}
      - input: ref('survey_cells')
        format: csv
        rows: |
          study_id,age_start,current_share,former_share
          1,60,0.25,0.5
          2,60,0.25,0.5
      - input: ref('cell_risks')
        format: csv
        rows: |
          study_id,age_start,current_risk,former_risk
          1,60,5,5
          2,60,5,5
    expect:
      rows: [{study_id: 1, fraction: 0.75}, {study_id: 2, fraction: 0.5}]
