models:
  - name: refresh_log
    description: >
      One row per refresh: those of the release in place, and this one.
