models:
  - name: standard_populations
    description: >
      One row per standard weight open to a dataset: its own and the shipped ones.
