models:
  - name: analysis_causes
    description: One row per analysis, sex and cause that the analysis counts apart.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, sex, cause]}}

  - name: analysis_populations
    description: >-
      One row per analysis and population within its settings, with the obstacle if the analysis cannot use it.
    data_tests:
      - unique_key: {arguments: {key: [population_id, analysis]}}
    columns:
      - {name: obstacle, description: "Why the analysis cannot use the population, or null."}

  - name: cell_risks
    description: >-
      One row per study population, age group and cause, with its relative risks, at the ages that the set covers.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause]}}

  - name: lung_counts
    description: >-
      One row per study population and age group that has people, with its lung cancer deaths and their status.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start]}}

  - name: lung_rates
    description: >-
      One row per study population, age group and scenario, with the lung cancer rate that the indirect methods start
      from.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, scenario]}}

  - name: smoothed_lung_rates
    description: >-
      One row per study population and age group of an analysis with `lung_rates: smoothed`.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start]}}

  - name: smoothing_families
    description: >-
      One row per study population that is smoothed with others, with its family: the places that have the same parents,
      in its period.

  - name: study_bands
    description: >-
      One row per study population and each band of a population that it pools, with the age group that holds the band,
      and the reason if the analysis must leave the band's deaths out.
    data_tests:
      - unique_key: {arguments: {key: [study_id, population_id, age_start]}}

  - name: study_cells
    description: >-
      One row per study population and age group, with its deaths from all causes and the person-years of those that can
      be estimated.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start]}}

  - name: study_deaths
    description: One row per study population, age group and cause.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start, cause]}}

  - name: study_populations
    description: >-
      One row per study population: a place with rows of its own, a subgroup, a period and a sex within an analysis.
    data_tests:
      - unique_key: {arguments: {key: [study_id]}}
    columns:
      - {name: study_id, description: Identifies the row within one build.}
      - {name: years_covered, description: How many years of the period have deaths.}
      - {name: is_finest, description: No other study population lies within it.}
      - {name: youngest, description: First age asked for.}
      - {name: oldest, description: Last age asked for.}

  - name: study_reruns
    description: >-
      One row per row of `study_years`, and per copy of one that a rerun for the mart `sensitivity` works on: those of
      the latest period in each country, or in whatever else holds the place.

  - name: study_years
    description: One row per study population and each population, of a year or more, that it pools.

  - name: survey_cells
    description: >-
      One row per study population and age group that has a survey, or a supplied impact ratio, for its cohort.
    data_tests:
      - unique_key: {arguments: {key: [study_id, age_start]}}

  - name: survey_regressions
    description: >-
      One row per direct analysis, subgroup, sex, cause and band of ages, with the risks fitted on the survey records.
    data_tests:
      - unique_key: {arguments: {key: [dataset, analysis, subgroup, sex, cause, age_start]}}

  - name: unattributed_causes
    description: >-
      One row per analysis, sex and entry of `not_attributed`, with the cause that its deaths are taken out of.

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
