sources:
  - name: loaded
    description: >
      The user's files and settings, typed, and the history of the release in place. The model `loaded_files` reads
      them, and stores a table for each role beside itself. Models take them through the macro `loaded`.
    schema: "{{ target.schema }}_loaded"
    tables:
      - {name: deaths, description: "One row per count of deaths in a file, with its series and cause by number."}
      - {name: death_series, description: "One row per series: one file's rows for one population, and for one named cause or all its codes."}
      - {name: death_causes, description: "One row per dataset and cause, code or group of codes in its files."}
      - {name: population, description: "One row per count of people in a file."}
      - {name: geography, description: "One row per place and parent that a file gives or shows."}
      - {name: prevalence, description: "One row per place, subgroup, period, sex and age group of a table of smoking."}
      - {name: people, description: "One row per person of a survey or cohort."}
      - {name: smoking_answers, description: "One row per person in NHANES's file of smoking."}
      - {name: linked_deaths, description: "One row per person in NHANES's linked mortality file."}
      - {name: coefficients, description: "One row per sex, cause and age of the user's own PGW coefficients."}
      - {name: never_smoker_rates, description: "One row per sex and age of the user's own lung cancer rates of never smokers."}
      - {name: reference_rates, description: "One row per sex and age of the user's own reference population."}
      - {name: impact_ratios, description: "One row per population and age of the user's own smoking impact ratios."}
      - {name: relative_risks, description: "One row per cause, sex and age of the user's own relative risks."}
      - {name: cause_lists, description: "One row per cause and ICD revision of the user's own cause lists."}
      - {name: standard_populations, description: "One row per age of the user's own standard populations."}
      - {name: life_tables, description: "One row per age of the user's own standard life table."}
      - {name: productivity, description: "One row per sex and age of the user's own values of production."}
      - {name: second_hand_risks, description: "One row per cause of the user's own risks of second-hand smoke."}
      - {name: quitting_curves, description: "One row per cause and time since quitting of the user's own curves."}
      - {name: datasets, description: "One row per dataset, with its settings."}
      - {name: analyses, description: "One row per analysis that dataset.yml names, or else per default analysis."}
      - {name: gaps, description: "One row per comparison of places in dataset.yml."}
      - {name: scenarios, description: "One row per scenario of quitting."}
      - {name: refreshes, description: "One row per earlier refresh, and one for this."}
      - {name: estimates, description: "One row per estimate of each earlier refresh."}
      - {name: source_files, description: "One row per file of the release in place."}
      - {name: carried_datasets, description: "One row per dataset that has not changed, and is not built."}
      - {name: carried_estimates, description: "One row per estimate of those datasets."}
