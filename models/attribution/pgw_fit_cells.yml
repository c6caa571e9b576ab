models:
  - name: pgw_fit_cells
    description: >
      One row per cell and cause of a regression: the finest places at ages 50 to 84.
