models:
  - name: harmonized_population
    description: >
      One row per stratum and band, in person-years, with people of unknown age spread over the bands.
