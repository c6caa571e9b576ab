models:
  - name: quality_conservation
    description: >
      One row per dataset and stage, with the share of deaths lost or gained in it.
