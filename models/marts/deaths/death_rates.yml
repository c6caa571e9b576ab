models:
  - name: death_rates
    description: >
      One row per population, cause list, cause and age group. Each cause list holds all deaths once, so
      filter on one list before adding.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end, sex, cause_list, cause, age_start]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: geo, data_type: varchar, description: "{{ doc('geo') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: cause_list, data_type: varchar, description: "{{ doc('cause_list') }}"}
      - {name: cause, data_type: varchar, description: "{{ doc('cause') }}"}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: deaths, data_type: double, description: "{{ doc('deaths') }}"}
      - {name: population, data_type: double, description: "{{ doc('population') }}", config: {meta: {is_never_withheld: true}}}
      - {name: rate_per_100k, data_type: double, description: "Deaths per 100,000 person-years."}
      - {name: unknown_age_deaths, data_type: double, description: "The part of `deaths` that had no known age and was spread here."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: is_approximate, data_type: boolean, description: "Whether a near group of codes stood for the cause, or for one that other_causes leaves out."}
