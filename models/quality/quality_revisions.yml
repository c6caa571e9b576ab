models:
  - name: quality_revisions
    description: >
      One row per stratum and cause in the first year of an ICD revision.
