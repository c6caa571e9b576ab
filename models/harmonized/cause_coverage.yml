models:
  - name: cause_coverage
    description: >
      One row per stratum, source and listed cause that the source can count. Other causes are missing, not
      zero.
