models:
  - name: never_smoker_rates
    description: >
      One row per never-smoker rate open to a dataset: its own and the shipped ones.
