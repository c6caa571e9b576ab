models:
  - name: earlier_estimates
    description: >
      One row per row of estimate_history in the release in place.
