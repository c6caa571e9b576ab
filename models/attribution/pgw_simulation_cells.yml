models:
  - name: pgw_simulation_cells
    description: >
      One row per attributed cell of a fitted analysis, with what a draw needs.
