seeds:
  - name: hcd_causes
    description: >
      One row per cause of the intermediate list of the Human Cause-of-Death data series, with its
      ICD-10 codes.
    config:
      column_types:
        hcd_list: varchar
        hcd_cause: varchar
        codes: varchar
