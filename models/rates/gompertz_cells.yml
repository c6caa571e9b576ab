models:
  - name: gompertz_cells
    description: >
      One row per place, cause (lung cancer or all) and closed five-year group from 40 to 99.
