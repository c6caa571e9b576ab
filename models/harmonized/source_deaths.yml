models:
  - name: source_deaths
    description: >
      One row per stratum, source cause and band, with repeats counted once.
