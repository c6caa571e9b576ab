models:
  - name: cause_lists
    description: >
      One row per dataset, cause list, cause and ICD revision.
