models:
  - name: analysis_runs
    description: One row per analysis, and per rerun of it with one choice changed, for the mart `sensitivity`.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis]}}

  - name: analysis_settings
    description: One row per analysis, with its cause list and the other settings that the user left implied.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis]}}
    columns:
      - {name: is_named, description: "The user asked for it, so it is an error if it cannot run."}
      - {name: cause_list, description: The list that its deaths are divided by.}
      - {name: is_all_cause, description: "It estimates all causes together, and so says nothing of any one cause."}
      - {name: uses_lung_rate, description: "Its exposure comes from the lung cancer rate, and not from a survey."}

  - name: list_causes
    description: One row per dataset, cause list and cause that the list names.
    data_tests:
      - unique_key: {arguments: {key: [cause_id]}}
    columns:
      - {name: cause_id, description: Identifies the row within one build.}
      - {name: only_sex, description: "The one sex that the cause is counted for, or null."}

  - name: place_countries
    description: >-
      One row per place whose country is known: by its own code, by the nearest place above it that has a country, or
      else by the dataset's `country`.
    data_tests:
      - unique_key: {arguments: {key: [dataset, geo]}}
    columns:
      - {name: is_rich_western, description: Lung cancer is taken to measure smoking there.}
