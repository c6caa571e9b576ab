# IHME's GBD Results tool, with names or with both IDs and names.
name: IHME GBD
recognise: ['^(?=.*\bmeasure(_name)?\b)(?=.*\bmetric(_name)?\b).*\bval\b']
tables:
  - notes: ["the counts are modelled estimates, with ill-defined deaths shared out among the causes"]
    absent_rows: unknown
    first_ages: {alzheimer_s_disease_and_other_dementias: 40, peripheral_artery_disease: 40}
    columns:
      value: val
      measure: [measure_name, measure]
      geo: [location_name, location]
      place_code: location_id
      sex: [sex_name, sex]
      age: [age_name, age_group_name, age]
      cause: [cause_name, cause]
      year: [year, year_id]
    keep:
      metric: Number
      metric_name: Number
      population_group: All Population
      population_group_name: All Population
    unused: ["*_id", upper, lower]
    labels:
      geo: {Georgia (35): GEO, Georgia (533): US-GA}
      measure: {Deaths: deaths, Population: population, "*": skip}
      age: {Age-standardized: skip, 12-23 months: "1", 12 to 23 months: "1", "*days": skip, "*months": skip, "*neonatal": skip}
      # The causes that are one ICD-10 category or block. Any other keeps its name.
      cause:
        All causes: all_causes
        Tracheal, bronchus, and lung cancer: lung_cancer
        Esophageal cancer: C15
        Stomach cancer: C16
        Colon and rectum cancer: C18-C21
        Liver cancer: C22
        Pancreatic cancer: C25
        Larynx cancer: C32
        Breast cancer: C50
        Cervical cancer: C53
        Prostate cancer: C61
        Kidney cancer: C64-C65
        Bladder cancer: C67
        Leukemia: C91-C95
        Diabetes mellitus: E10-E14
        Ischemic heart disease: I20-I25
        Stroke: I60-I69
        Aortic aneurysm: I71
        Chronic obstructive pulmonary disease: J40-J44
        Asthma: J45-J46
        Lower extremity peripheral arterial disease: peripheral_artery_disease
        "*": name
