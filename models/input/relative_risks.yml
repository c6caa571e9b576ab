models:
  - name: relative_risks
    description: >
      One row per relative risk open to a dataset: its own and the shipped ones.
