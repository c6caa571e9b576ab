# IHME's "Smoking Tobacco Use Prevalence", from the Global Health Data Exchange.
name: IHME smoking prevalence
recognise: ['^(?!.*\bmetric)(?=.*\bmeasure_name\b)(?=.*\blocation_name\b).*\bval\b']
tables:
  - recognise: ['Smoking Prevalence']
    notes: ["the shares are modelled estimates, and the world and its regions are left out"]
    holds: current
    prevalence_unit: share
    margins: sex_only
    columns: {value: val, geo: location_name, place_code: location_id, sex: sex_name, age: age_group_name, year: year_id}
    keep: {measure_name: [Smoking Prevalence, Age-Standardized Smoking Prevalence]}
    drop:
      location_id: ["1", "4", "5", "9", "21", "31", "32", "42", "56", "64", "65", "70", "73", "96", "100", "103", "104",
        "120", "124", "134", "137", "138", "158", "159", "166", "167", "174", "192", "199"]
    unused: ["*_id"]
    labels:
      geo: {Georgia (35): GEO, Georgia (533): US-GA}
  - recognise: ['smok|tobacco|cigarette']
    refuse: >-
      it is one of IHME's files on tobacco, but not the share who smoke. Use the one with SMOKING_TOB and PREV in its
      name, and remove this one or list it under `ignore` in dataset.yml.
