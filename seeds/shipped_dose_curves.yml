seeds:
  - name: shipped_dose_curves
    description: >
      One row per set, cause and dose, with a current smoker's relative risk and its 95% limits. `dai_2022` is Table 2
      of Dai et al. (2022), Nature Medicine 28:2045 (CC BY 4.0), from one secondary copy. A risk that `fades_with_age`
      is that of ages 55-64.
    config:
      column_types:
        set_name: varchar
        cause: varchar
        unit: varchar
        fades_with_age: boolean
        dose: double
        risk: double
        risk_lower: double
        risk_upper: double
