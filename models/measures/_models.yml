models:
  - name: estimates
    description: One row per place, subgroup, period and sex within an analysis, roll-ups included.
    columns:
      - {name: estimate_id, description: Identifies the row within one build.}
      - {name: youngest, description: "First age of the analysis, narrowed to what its data cover."}
      - {name: oldest, description: "Last age, likewise."}
      - {name: lacking, description: "The reason, if a place or a year is absent from it."}

  - name: estimate_totals
    description: One row per estimate and total over the analysis's ages.
    columns:
      - {name: grouped_by, description: "cause, all causes, disease or evidence."}
      - {name: total, description: "The cause, `all_causes`, or the name of the group."}
      - {name: reason, description: "Why the total is not complete, or null."}
