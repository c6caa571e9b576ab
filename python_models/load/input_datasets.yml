models:
  - name: input_datasets
    description: >
      One row per dataset, with its settings.
