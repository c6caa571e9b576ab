models:
  - name: analysis_causes
    description: >
      One row per analysis, sex and cause that the analysis counts apart.
