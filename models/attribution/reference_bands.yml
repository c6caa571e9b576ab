models:
  - name: reference_bands
    description: >
      One row per analysis, sex and band of its reference population, after any adjustment.
