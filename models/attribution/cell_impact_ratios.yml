models:
  - name: cell_impact_ratios
    description: >
      One row per unit and band, with its smoking impact ratio.
