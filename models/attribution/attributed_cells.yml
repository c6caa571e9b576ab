models:
  - name: attributed_cells
    description: >
      One row per unit, band and cause, for every method, floored at zero and within the analysis's ages.
