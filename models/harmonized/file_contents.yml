models:
  - name: file_contents
    description: >
      One row per file, stratum, source, revision and age group that has rows.
