models:
  - name: validation_results
    description: >
      One row per dataset and Great Expectations check.
