smokemort:
  target: local
  outputs:
    local:
      type: duckdb
      # The working database. BI tools read the copy that `smokemort refresh` publishes.
      path: "{{ env_var('SMOKEMORT_WAREHOUSE', 'warehouse.duckdb') }}"
      threads: 3
      config_options:
        autoinstall_known_extensions: false
        preserve_insertion_order: false
        # Each checkpoint compresses every table made since the last, which holds up the models that wait on them.
        checkpoint_threshold: 256MB
        # A build makes every table anew, so none need outlive a power cut.
        fsync_mode: none
        # Joins run as they are written, with the large table first. DuckDB's estimates for these keys are far off.
        disabled_optimizers: join_order,build_side_probe_side
        memory_limit: "{{ env_var('SMOKEMORT_MEMORY', '70%') }}"
