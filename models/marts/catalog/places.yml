models:
  - name: places
    description: >
      One row per dataset and place, with its name and its codes for maps. Join it to any mart on dataset and geo.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: geo, data_type: varchar, description: "{{ doc('geo') }}"}
      - {name: name, data_type: varchar, description: "{{ doc('place_name') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: parent, data_type: varchar, description: "The `geo` of the place that holds it. Of several, the one within the larger whole."}
      - {name: iso_code, data_type: varchar, description: "{{ doc('iso_code') }}"}
      - {name: fips, data_type: varchar, description: "The FIPS code of a US state (two digits) or county (five)."}
