models:
  - name: death_rows
    description: >
      One row per count in a file, with its source: a set of rows that hold no death twice.
