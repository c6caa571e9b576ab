models:
  - name: cause_lists
    description: One row per dataset, cause list, cause and ICD revision, with its codes.
    data_tests:
      - unique_key: {arguments: {key: [dataset, cause_list, cause, code_system]}}

  - name: death_series
    description: >-
      One row per series: the rows that one file has for one population, for one named cause or for all its codes.
    data_tests:
      - unique_key: {arguments: {key: [series_id]}}
    columns:
      - {name: tabulation, description: Names the set of rows that can be added up without counting a death twice.}
      - {name: absent_is_zero, description: The file leaves out the rows that have no deaths.}
      - {name: covers_all_causes, description: "The coded rows are all deaths, not a selection of causes."}
      - {name: covers_all_ages, description: "The counts were made from death records, so no row can be lacking."}

  - name: loaded_files
    description: One row per file, archive member or sheet.
    data_tests:
      - unique_key: {arguments: {key: [file_id]}}
    columns:
      - {name: file_id, description: Identifies the file in every loaded table.}
      - {name: hidden_at_least, description: The lowest count that a row hidden by the publisher can have.}
      - {name: hidden_at_most, description: The highest. Null where the file is not known to hide rows.}

  - name: never_smoker_rates
    description: >-
      One row per lung cancer rate of never smokers open to a dataset: its own, the shipped ones, and the set `survey`
      from its person records (Lariscy, Hummer and Rogers, Table 1).
    data_tests:
      - unique_key: {arguments: {key: [dataset, set_name, sex, age_start]}}

  - name: risk_sets
    description: One row per dataset, set of relative risks, cause, sex and age group.
    data_tests:
      - unique_key:
          arguments: {key: [dataset, set_name, cigarettes_per_day, cause, sex, age_start], may_be_null: [cigarettes_per_day]}
    columns:
      - {name: cigarettes_per_day, description: Null unless the set is made from dose-response curves.}

  - name: set_lists
    description: One row per set of coefficients or risks and each cause list that has all its causes.
    data_tests:
      - unique_key: {arguments: {key: [dataset, set_name, cause_list]}}
