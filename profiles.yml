smokemort:
  target: local
  outputs:
    local:
      type: duckdb
      # The working database. BI tools read the copy that `smokemort refresh` publishes.
      path: "{{ env_var('SMOKEMORT_WAREHOUSE', 'warehouse.duckdb') }}"
      threads: 2
      settings:
        autoinstall_known_extensions: false
        preserve_insertion_order: false
        memory_limit: "{{ env_var('SMOKEMORT_MEMORY', '70%') }}"
