models:
  - name: strata
    description: >
      One row per stratum: a dataset, place, subgroup, period and sex that the files cover.
