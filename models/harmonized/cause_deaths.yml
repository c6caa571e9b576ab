models:
  - name: cause_deaths
    description: >
      One row per stratum, band and listed cause, reconciled across sources.
