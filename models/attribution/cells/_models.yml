models:
  - name: study_populations
    description: One row per place with rows of its own, subgroup, period and sex within an analysis, with its settings.
    columns:
      - {name: study_id, description: Identifies the row within one build.}
      - {name: years_covered, description: How many years of the period have deaths.}
      - {name: is_finest, description: No other study population lies within it.}
      - {name: youngest, description: First age asked for.}
      - {name: oldest, description: Last age asked for.}

  - name: analysis_populations
    description: One row per analysis and population within its settings.
    columns:
      - {name: obstacle, description: "Why the analysis cannot use the population, or null."}

unit_tests:
  - name: years_are_pooled_from_the_first_and_never_split
    description: The counts for 2003-2004 straddle two periods, and so join neither.
    model: study_years
    given:
      - input: ref('place_parents')
        rows: []
      - input: ref('analysis_settings')
        rows: [{dataset: d, analysis: a, period_years: 2, pooled_years: 1}]
      - input: ref('analysis_populations')
        format: csv
        rows: |
          dataset,analysis,population_id,year_start,year_end
          d,a,1,2000,2000
          d,a,2,2001,2001
          d,a,3,2002,2002
          d,a,4,2003,2004
    expect:
      format: csv
      rows: |
        population_id,period_start,period_end
        1,2000,2001
        2,2000,2001
        3,2002,2003
