models:
  - name: input_geography
    description: >
      One row per place and parent in the user's geography files.
