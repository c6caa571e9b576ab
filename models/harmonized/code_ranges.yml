models:
  - name: code_ranges
    description: >
      One row per range of codes in a source cause, as positions.
