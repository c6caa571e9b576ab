models:
  - name: mapped_deaths
    description: >
      One row per stratum, source, band and listed cause, for deaths within it and deaths that straddle it.
