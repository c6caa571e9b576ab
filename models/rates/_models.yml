models:
  - name: areas
    description: >-
      One row per area: a place, subgroup, period and sex that has rows of its own, or is a roll-up of its `parts`.
    data_tests:
      - unique_key: {arguments: {key: [area_id]}}
    columns:
      - {name: members_present, description: "{{ doc('members_present') }}"}
      - {name: members_total, description: "{{ doc('members_total') }}"}

  - name: gompertz_cells
    description: >-
      One row per area, cause (lung cancer or all) and closed five-year group from 40 to 99 that a curve is fitted to.
    data_tests:
      - unique_key: {arguments: {key: [area_id, cause, age_start]}}

  - name: gompertz_curves
    description: One row per fitted curve, with its modal age and the trend of that age (Rivadeneira and Noymer 2016).
    data_tests:
      - unique_key: {arguments: {key: [area_id, cause]}}
    columns:
      - {name: modal_age, description: "{{ doc('modal_age') }}"}

  - name: gompertz_regressions
    description: One row per quadratic Gompertz curve.

  - name: rolled_up_cells
    description: One row per area that is a roll-up, band, cause list and cause, with the sum of its parts' cells.
    data_tests:
      - unique_key: {arguments: {key: [area_id, age_start, cause_list, cause]}}
