models:
  - name: quality_fits
    description: >
      One row per regression.
