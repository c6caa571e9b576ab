models:
  - name: analysis_settings
    description: One row per analysis, with the keys of dataset.yml and their defaults.
    columns:
      - {name: is_named, description: "The user asked for it, so it is an error if it cannot run."}
      - {name: cause_list, description: The list that its deaths are divided by.}
      - {name: is_all_cause, description: "It estimates all causes together, and so says nothing of any one cause."}
      - {name: uses_lung_rate, description: "Its exposure comes from the lung cancer rate, and not from a survey."}

  - name: list_causes
    description: One row per dataset, cause list and cause that the list names.
    columns:
      - {name: cause_id, description: Identifies the row within one build.}
      - {name: only_sex, description: "The one sex that the cause is counted for, or null."}

  - name: place_countries
    description: One row per place whose country is known.
    columns:
      - {name: is_rich_western, description: Lung cancer is taken to measure smoking there.}
