models:
  - name: never_smoker_cells
    description: >
      One row per stratum, set of rates and band that has a share of never smokers.
