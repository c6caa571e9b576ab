models:
  - name: quality_exposure
    description: >
      One row per unit that uses the lung cancer rate.
