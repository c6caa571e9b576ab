models:
  - name: analysis_candidates
    description: >
      One row per analysis and stratum within its settings, with what the stratum lacks.
