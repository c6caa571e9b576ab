models:
  - name: cell_totals
    description: >
      One row per stratum and band, with deaths from all causes where they are known.
