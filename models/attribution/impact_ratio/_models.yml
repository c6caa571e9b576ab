models:
  - name: impact_ratio_fractions
    config:
      meta:
        title: smoking impact ratio
        settings: [relative_risks, causes, reference, never_smokers, adjust_old_ages, lung_rates]
        defaults: {ages: 40+, relative_risks: cps2, reference: cps2, adjust_old_ages: false}
        traits: [takes_supplied_ratios]
        varied: [never_smokers, relative_risks]

  - name: smoking_impact_ratios
    description: One row per study population and age group of the impact ratio and Peto-Lopez methods.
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
