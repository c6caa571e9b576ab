models:
  - name: cause_map
    description: One row per cause in the files and each listed cause that it lies within or overlaps.
    data_tests:
      - unique_key: {arguments: {key: [code_id, cause_id]}}
    columns:
      - {name: is_within, description: False where the code lies only partly inside the listed cause.}
      - {name: share_of_cause, description: The share of the listed cause's four-character codes that it covers.}
      - {name: codes_in_cause, description: How many four-character codes the listed cause has room for.}
