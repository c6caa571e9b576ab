models:
  - name: analysis_outcomes
    description: >
      One row per analysis, with what it covered or why it could not run.
