models:
  - name: source_totals
    description: >
      One row per stratum, source and band, with the sum of the source's deaths.
