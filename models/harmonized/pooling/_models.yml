models:
  - name: pooled_populations
    description: >
      One row per place, subgroup, period and sex that is published. Later folders take a population's years from here.
    columns:
      - {name: population_id, description: "That of the first member, whose causes and ICD revision stand for the period's."}
      - {name: is_pooled, description: The dataset has `period_years`.}
      - {name: members, description: The populations of the files that it adds up.}
      - {name: years_covered, description: How many years of the period they have.}

  - name: pooled_cells
    description: The true counts of the datasets that have `period_years`, before `protection/` makes `cells` of them.
