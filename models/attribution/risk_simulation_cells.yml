models:
  - name: risk_simulation_cells
    description: >
      One row per attributed cell of an analysis whose risks have limits, with what a draw needs.
