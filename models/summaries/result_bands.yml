models:
  - name: result_bands
    description: >
      One row per result, unit and band, with the band that all the result's units share.
