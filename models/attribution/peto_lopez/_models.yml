models:
  - name: peto_lopez_errors
    description: >-
      One row per cell, cause and uncertain parameter, with how far it moves the fraction: the lung cancer rate M, which
      gives lung cancer 1 - N / M and the other causes their impact ratio, and the risk.

  - name: peto_lopez_fractions
    description: >-
      One row per study population, age group and cause: the share of its deaths due to smoking, after Peto, Lopez et
      al. (1992).
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause, scenario]}}
    config:
      meta:
        title: Peto-Lopez
        settings: [relative_risks, causes, reference, excess_risk_share, lung_rates]
        defaults: {ages: 35+, relative_risks: peto_lopez, reference: cps2, excess_risk_share: 0.5}
        traits: [takes_lung_cancer_from_its_rate, needs_every_cause]
        varied: [excess_risk_share]

unit_tests:
  - name: lung_cancer_is_its_excess_and_other_risks_are_halved
    model: peto_lopez_fractions
    given:
      - input: ref('study_populations')
        rows: [{study_id: 1, method: peto_lopez, excess_risk_share: 0.5}]
      - input: ref('smoking_impact_ratios')
        rows: [{study_id: 1, age_start: 60, impact_ratio: 0.5, lung_rate_per_100k: 64, never_smoker_rate_per_100k: 16}]
      - input: ref('cell_risks')
        rows:
          - {study_id: 1, age_start: 60, cause: lung_cancer, current_risk: 1}
          - {study_id: 1, age_start: 60, cause: copd, current_risk: 5}
    expect:
      rows: [{cause: lung_cancer, fraction: 0.75}, {cause: copd, fraction: 0.5}]
