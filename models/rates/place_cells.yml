models:
  - name: place_cells
    description: >
      One row per place, cause list, cause and band, roll-ups included.
