models:
  - name: source_causes
    description: >
      One row per distinct name, code or group of codes in a source.
