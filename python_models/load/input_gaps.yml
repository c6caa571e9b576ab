models:
  - name: input_gaps
    description: >
      One row per comparison of places in dataset.yml.
