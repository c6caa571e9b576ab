models:
  - name: pgw_cells
    description: >
      One row per PGW unit and band, with the lung cancer rate in excess of never smokers'.
