models:
  - name: loaded_files
    description: >
      One row per file, archive member or sheet, read into the cache. A fault is one row with `error`.
