models:
  - name: stratum_lists
    description: >
      One row per stratum and cause list that its deaths are shown under.
