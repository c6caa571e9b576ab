models:
  - name: risk_fractions
    description: >
      One row per unit, band and cause of the methods that use relative risks, in the common shape.
