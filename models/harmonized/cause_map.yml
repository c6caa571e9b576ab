models:
  - name: cause_map
    description: >
      One row per source cause and each listed cause that it lies within or overlaps.
