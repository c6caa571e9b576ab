models:
  - name: input_analyses
    description: >
      One row per analysis in dataset.yml, or per method where it names none.
