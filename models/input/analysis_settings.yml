models:
  - name: analysis_settings
    description: >
      One row per analysis, with its cause list and other implied settings worked out.
