models:
  - name: result_life_tables
    description: >
      One row per result whose ages have no gap.
