models:
  - name: figure_analyses
    description: >
      One row per published figure and each dataset and analysis of the same kind.
