models:
  - name: stratum_sources
    description: >
      One row per stratum and each file, source and revision that covers it.
