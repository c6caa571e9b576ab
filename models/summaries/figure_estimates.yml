models:
  - name: figure_estimates
    description: >
      One row per published figure, dataset and analysis that covers its population, with our value.
