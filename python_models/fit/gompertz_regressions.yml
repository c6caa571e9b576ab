models:
  - name: gompertz_regressions
    description: >
      One row per quadratic Gompertz curve.
