models:
  - name: published_comparison
    description: >
      One row per published figure and each dataset and analysis that covers the same place, years and sex.
    data_tests:
      - unique_key:
          arguments:
            key: [figure_id, dataset, "coalesce(analysis, '')"]
    columns:
      - {name: figure_id, data_type: integer, description: "Identifies the figure within this release."}
      - {name: source, data_type: varchar, description: "The paper and its table."}
      - {name: measure, data_type: varchar, description: "What the figure measures."}
      - {name: detail, data_type: varchar, description: "The comparison, level or reference that the figure is for."}
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: analysis, data_type: varchar, description: "The analysis. Null for a measure that belongs to none."}
      - {name: geo, data_type: varchar, description: "{{ doc('geo') }}"}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: sex, data_type: varchar, description: "female, male or both. Null for a test between the sexes."}
      - {name: cause, data_type: varchar, description: "The cause of death, or all_causes."}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: published_value, data_type: double, description: "The paper's figure.", config: {meta: {is_never_withheld: true}}}
      - {name: our_value, data_type: double, description: "Our figure."}
      - {name: difference, data_type: double, description: "our_value less published_value."}
      - {name: our_age_start, data_type: integer, description: "First age of our figure."}
      - {name: our_age_end, data_type: integer, description: "Last age of our figure. Null for an open group."}
      - {name: is_same_ages, data_type: boolean, description: "Whether the two figures are for the same ages."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
      - {name: published_lower, data_type: double, description: "The paper's lower 95% limit, where it gives one.", config: {meta: {is_never_withheld: true}}}
      - {name: published_upper, data_type: double, description: "The paper's upper 95% limit, where it gives one.", config: {meta: {is_never_withheld: true}}}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
