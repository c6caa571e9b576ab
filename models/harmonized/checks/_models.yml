models:
  - name: coding_habits
    description: One row per published population, with what its codes and names show.
    data_tests:
      - unique_key: {arguments: {key: [population_id]}}

  - name: quality_counts
    description: One row per case of the suites that judge the files and the true counts, with no count in it.
    config: {meta: {has_no_key: "Its rows are cases to be counted, and two may read alike."}}
