models:
  - name: results
    description: >
      One row per result: a place, subgroup, period and sex within an analysis, roll-ups included.
