models:
  - name: analysis_deaths
    description: >
      One row per unit, band and cause.
