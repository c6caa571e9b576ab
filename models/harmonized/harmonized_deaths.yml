models:
  - name: harmonized_deaths
    description: >
      One row per stratum, cause list, cause and band, with unknown ages spread and the population beside it.
