models:
  - name: loaded_files
    description: >
      One row per file, archive member or sheet. A fault is one row with `error`. This model also stores the files'
      rows, typed, in its own schema, which the macro `loaded` reads: a table for each role in
      `readers/parsed.py` and `loading/settings_tables.py`, and the history of the release in place. Rows of deaths
      refer to their labels by number, in `death_series` and `death_causes`.
    columns:
      - {name: file_id, description: Identifies the file in every loaded table.}
      - {name: hidden_at_least, description: The lowest count that a row hidden by the publisher can have.}
      - {name: hidden_at_most, description: The highest. Null where the file is not known to hide rows.}

  - name: death_series
    description: One row per series, which is one file's rows for one population and either one named cause or all codes.
    columns:
      - {name: tabulation, description: Names the set of rows that can be added up without counting a death twice.}
      - {name: absent_is_zero, description: The file leaves out the rows that have no deaths.}
      - {name: covers_all_causes, description: "The coded rows are all deaths, not a selection of causes."}
      - {name: covers_all_ages, description: "The counts were made from death records, so no row can be lacking."}

  - name: risk_sets
    description: One row per dataset, set of relative risks, dose, cause, sex and age group.
    columns:
      - {name: cigarettes_per_day, description: Null unless the set is made from dose-response curves.}
