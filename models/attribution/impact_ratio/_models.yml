models:
  - name: impact_ratio_cells
    description: >-
      One row per study population, age group and scenario, with the four lung cancer rates of its impact ratio.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, scenario]}}

  - name: impact_ratio_errors
    description: >-
      One row per cell, cause and uncertain parameter, with how far it moves the fraction: the lung cancer rate, through
      the impact ratio, and the risk.

  - name: impact_ratio_fractions
    description: >-
      One row per study population, age group and cause: the share of its deaths due to smoking, with the smoking impact
      ratio standing for the prevalence of current smokers (Kong et al. 2016).
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause, scenario]}}
    config:
      meta:
        title: smoking impact ratio
        settings: [relative_risks, causes, reference, never_smokers, adjust_old_ages, lung_rates]
        defaults: {ages: 40+, relative_risks: cps2, reference: cps2, adjust_old_ages: false}
        traits: [takes_supplied_ratios]
        varied: [never_smokers, relative_risks]

  - name: impact_ratio_weights
    description: >-
      One row per study population, age group and each age group whose lung cancer rate its impact ratio rests on, with
      that rate's weight.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, rate_age]}}

  - name: smoking_impact_ratios
    description: >-
      One row per study population and age group, with its smoking impact ratio (Kong et al. 2016): the share of
      reference smokers that a mix with never smokers would need in order to have this lung cancer rate.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, scenario]}}
    columns:
      - {name: raw_impact_ratio, description: The ratio as computed or supplied.}
      - {name: impact_ratio, description: The ratio clamped to 0..1.}

unit_tests:
  - name: the_ratio_is_clamped_and_an_unknown_one_stays_unknown
    model: smoking_impact_ratios
    given:
      - input: ref('study_populations')
        rows: []
      - input: ref('survey_cells')
        rows: []
      - input: ref('impact_ratio_cells')
        format: csv
        rows: |
          age_start,lung_rate_per_100k,never_smoker_rate_per_100k,reference_smoker_rate_per_100k,reference_never_smoker_rate_per_100k
          60,0,16,80,16
          65,48,16,80,16
          70,144,16,80,16
          75,,16,80,16
    expect:
      format: csv
      rows: |
        age_start,raw_impact_ratio,impact_ratio
        60,-0.25,0
        65,0.5,0.5
        70,2,1
        75,,
