models:
  - name: cell_coverage
    description: >
      One row per stratum, source and band that the source's files cover.
