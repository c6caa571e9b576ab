models:
  - name: analysis_units
    description: >
      One row per unit: a place with rows of its own, a subgroup, a period and a sex within an analysis.
