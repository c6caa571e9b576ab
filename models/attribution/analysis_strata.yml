models:
  - name: analysis_strata
    description: >
      One row per analysis and stratum that it can use, with the unit that pools it.
