models:
  - name: analysis_bands
    description: >
      One row per unit, stratum and band, with the band that the analysis pools it into.
