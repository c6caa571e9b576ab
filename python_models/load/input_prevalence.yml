models:
  - name: input_prevalence
    description: >
      One row per survey cell, as shares. Needed by `prevalence` and for never smokers' deaths.
