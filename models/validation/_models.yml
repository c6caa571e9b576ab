models:
  - name: figure_analyses
    description: One row per published figure and each real dataset and analysis of the same kind.
    data_tests:
      - unique_key: {arguments: {key: [figure_id, dataset, analysis], may_be_null: [analysis]}}

  - name: quality_inputs
    description: One row per case of the suites that judge the protected counts.

  - name: quality_methods
    description: One row per case of the suites that judge whether a method suits its data.

  - name: quality_results
    description: One row per case of the suites that judge the marts.

  - name: validation_results
    description: One row per dataset and Great Expectations check.
    data_tests:
      - unique_key: {arguments: {key: [dataset, check_name]}}
