models:
  - name: analysis_cells
    description: >
      One row per unit and band, with its population and lung cancer rate.
