models:
  - name: file_names
    description: >
      One row per file, with the name that messages use.
