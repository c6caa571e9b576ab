models:
  - name: cells
    description: One row per population, band, cause list and cause, with its deaths as they may be published.
    data_tests:
      - unique_key: {arguments: {key: [population_id, age_start, cause_list, cause]}}
    columns:
      - {name: cause_list, description: Empty for the cause `all_causes`. Within a list the causes add up to it.}
      - {name: population, description: "Person-years at risk, or null."}
      - {name: deaths, description: "The deaths that are known, or null if none are."}
      - {name: deaths_at_least, description: The lowest that the true count can be.}
      - {name: deaths_at_most, description: "The highest, or null if nothing limits it."}
      - {name: reason, description: "Why the count is not exact, or null if it is."}
      - {name: unknown_age_deaths, description: The part of `deaths` that was spread from unknown ages.}
      - {name: is_sum_of_causes, description: "All causes were added up from their parts, and not stated."}
      - {name: is_rounded, description: "{{ doc('is_rounded') }}"}
      - {name: withheld_share, description: "The share of `deaths` that is a substitute: 0 or 1, but for all causes."}
      - {name: guessed_share, description: The share that is a substitute whose pool was under the limit too.}

  - name: substitutes
    description: One row per count under `withhold_below`, with the number that stands for it in sums and formulas.
