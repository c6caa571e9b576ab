models:
  - name: place_ancestry
    description: One row per place and each place that contains it, itself included at depth 0.
    data_tests:
      - unique_key: {arguments: {key: [dataset, geo, ancestor]}}
    columns:
      - {name: ancestor, description: "A place that contains `geo`, or `geo` itself."}
      - {name: depth, description: How many levels lie between the two.}
      - {name: is_leaf, description: No place lies within `geo`.}
      - {name: is_summed, description: "Where `ancestor` has no rows of its own, it is added up from places like this one."}

  - name: place_levels
    description: One row per place of a dataset, with its level.
    data_tests:
      - unique_key: {arguments: {key: [dataset, geo]}}

  - name: place_parents
    description: One row per place and parent, as `loading/geography` found them.
    data_tests:
      - unique_key: {arguments: {key: [dataset, geo, parent]}}
    columns:
      - {name: source, description: "`file` (a geography file), `us`, `declared` (by a name or a publisher) or `counts`."}

  - name: population_rows
    description: >-
      One row per count of people in a file that bears on a population: its own, or that of its years or its parts.
    data_tests:
      - unique_key: {arguments: {key: [population_id, file_id, geo, year_start, year_end, age_start, age_end]}}

  - name: populations
    description: >-
      One row per population that the files cover: a place, subgroup, period and sex of a dataset.
    data_tests:
      - unique_key: {arguments: {key: [population_id]}}
    columns:
      - {name: population_id, description: "Stands for dataset, geo, subgroup, year_start, year_end and sex."}
      - {name: has_deaths, description: False for a population that has only people and a survey.}

unit_tests:
  - name: a_place_lies_within_its_parents_parent
    model: place_ancestry
    given:
      - input: ref('place_levels')
        rows: [{dataset: d, geo: town}]
      - input: ref('place_parents')
        rows:
          - {dataset: d, geo: town, parent: county, is_summed: true}
          - {dataset: d, geo: county, parent: state, is_summed: false}
    expect:
      rows:
        - {ancestor: town, depth: 0, is_summed: true}
        - {ancestor: county, depth: 1, is_summed: true}
        - {ancestor: state, depth: 2, is_summed: false}
