models:
  - name: datasets
    description: >
      One row per dataset.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: title, data_type: varchar, description: "The title from dataset.yml, or the name."}
      - {name: is_synthetic, data_type: boolean, description: "{{ doc('is_synthetic') }}"}
      - {name: withhold_below, data_type: integer, description: "Death counts under this number are blank."}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: places, data_type: integer, description: "Places with rows of their own."}
      - {name: lead_analysis, data_type: varchar, description: "The analysis that headline_deaths holds, and that the summary and the report lead with. Null if none ran."}
      - {name: lead_geo, data_type: varchar, description: "The place that they lead with: the widest, and of those the one with the latest results. Of several countries, the one with most deaths."}
      - {name: advice, data_type: varchar, description: "What is assumed where the country is unknown, and which downloads would give a better answer."}
