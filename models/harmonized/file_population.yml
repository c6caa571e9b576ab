models:
  - name: file_population
    description: >
      One row per stratum, file, member, period and band whose population the file gives in full.
