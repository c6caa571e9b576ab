models:
  - name: shared_age_results
    description: >
      One row per result and compared cause, on the ages that all analyses of its population share.
