models:
  - name: gap_groups
    description: >
      One row per side of a comparison of places, pooled and standardized.
