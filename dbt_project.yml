name: smokemort
config-version: 2
profile: smokemort
require-dbt-version: [">=1.11.0", "<1.12.0"]

model-paths: [models, python_models]
seed-paths: [seeds]
macro-paths: [macros]
test-paths: [tests/dbt]

query-comment: null

flags:
  send_anonymous_usage_stats: false
  # A check of the data reads several models, and runs only where a selection builds them all.
  indirect_selection: buildable

seeds:
  smokemort:
    +schema: reference
    # So that an upgrade which adds a column needs no flag.
    +full_refresh: true

models:
  smokemort:
    +materialized: replaced_table
    +schema: staging
    input:
      loaded_files:
        +schema: loaded
        +post-hook: "{{ stop_on_unreadable_files() }}"
    marts: &published
      +schema: null
      +post-hook: "{{ blank_withheld_rows() }}"
      +contract:
        enforced: true
    validation:
      marts: *published

# A mart's key is a promise to users. The other tables' keys are ours: they warn here, and fail in CI.
data_tests:
  smokemort:
    input: &internal
      +severity: warn
    harmonized: *internal
    rates: *internal
    attribution: *internal
    measures: *internal
    forecasts: *internal
    messages: *internal
