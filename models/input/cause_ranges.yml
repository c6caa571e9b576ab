models:
  - name: cause_ranges
    description: >
      One row per range of codes in a cause list, as positions.
