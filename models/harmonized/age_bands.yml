models:
  - name: age_bands
    description: >
      One row per stratum and age group in the files, with the common band that holds it.
