models:
  - name: places
    description: >
      One row per place of a dataset, with its level.
