models:
  - name: cause_totals
    description: >-
      One row per cause of each list, with the two that no list names, and each total that it counts toward: its own,
      all causes, its group of diseases, and its strength of evidence.
    data_tests:
      - unique_key: {arguments: {key: [cause_id, total_id]}}

  - name: compared_estimates
    description: One row per estimate and compared cause, on the same deaths as the other analyses of its population.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, cause]}}

  - name: estimate_holes
    description: >-
      One row per estimate, age band and reason for which deaths are left out of it, with the deaths that are known to
      be.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, age_start, reason]}}

  - name: estimate_totals
    description: >-
      One row per estimate and total over the analysis's ages: of a cause, of all causes, or of a group of causes.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, total_id]}}
    columns:
      - {name: grouped_by, description: "cause, all causes, disease or evidence."}
      - {name: total, description: "The cause, `all_causes`, or the name of the group."}
      - {name: reason, description: "Why the total is not complete, or null."}

  - name: estimates_by_age
    description: One row per estimate, cause and age band.
    data_tests:
      - unique_key: {arguments: {key: [estimate_id, cause, age_start]}}
