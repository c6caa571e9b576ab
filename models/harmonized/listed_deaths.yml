models:
  - name: listed_deaths
    description: >
      One row per stratum, band, cause list and cause, `other_causes` included, before unknown ages are
      spread.
