models:
  - name: gompertz_curves
    description: >
      One row per fitted curve, with its modal age and the trend of that age.
