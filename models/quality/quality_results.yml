models:
  - name: quality_results
    description: >
      One row per analysis, with the range of its published fractions.
