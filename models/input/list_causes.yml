models:
  - name: list_causes
    description: >
      One row per dataset, cause list and cause.
