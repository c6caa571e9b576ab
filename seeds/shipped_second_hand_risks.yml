seeds:
  - name: shipped_second_hand_risks
    description: >
      One row per cause, with the relative risk of non-smokers who are exposed to smoke and its 95% limits. Lung cancer's
      is from Hackshaw et al. (1997), and the others from Fischer and Kraemer (2015).
    config:
      column_types:
        cause: varchar
        risk: double
        risk_lower: double
        risk_upper: double
