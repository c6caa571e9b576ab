seeds:
  - name: shipped_gaps
    description: >
      One row per comparison of groups of states in Table 3 of Fenelon and Preston (2012).
    config:
      column_types:
        comparison: varchar
        places: varchar
        against: varchar
