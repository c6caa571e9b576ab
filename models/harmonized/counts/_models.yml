models:
  - name: absent_rows
    description: >-
      One row per tabulation, band and code whose absent row cannot be zero, or whose suppressed count cannot be small.
    data_tests:
      - unique_key: {arguments: {key: [tabulation_id, band_start, code_id]}}

  - name: all_cause_deaths
    description: One row per population and band, with its deaths from all causes.
    data_tests:
      - unique_key: {arguments: {key: [population_id, age_start]}}

  - name: cause_deaths
    description: One row per population, band and cause that its lists name, from the tabulation that knows most.

  - name: checked_ages
    description: >-
      One row per tabulation and age group in which a row could be lacking, or that shows what is usual for such rows,
      with the deaths that its rows are judged by.

  - name: contradictions
    description: >-
      One row per population and band whose causes add up to more than all causes, or that has two counts for a cause.
    data_tests:
      - unique_key: {arguments: {key: [population_id, age_start]}}

  - name: countable_causes
    description: One row per tabulation and listed cause that it can count.
    data_tests:
      - unique_key: {arguments: {key: [tabulation_id, cause_id]}}
    columns:
      - {name: reason, description: "Why it counts only part of the cause, or null."}

  - name: counted_cells
    description: >-
      One row per population, band, cause list and cause: its deaths with their status, and the person-years at risk.
    data_tests:
      - unique_key: {arguments: {key: [population_id, age_start, cause_list, cause]}}

  - name: counted_rows
    description: One row per count in the files, repeats left out, with its tabulation, its band and its status.

  - name: fewest_deaths
    description: >-
      One row per population and band, with the fewest deaths that so many people could be expected to have: from all
      causes, below the rates of the longest-lived nations, and from lung cancer, at about half of never smokers' rates.

  - name: file_populations
    description: One row per population, file, part, period and band whose people the file gives in full.

  - name: lost_ages
    description: >-
      One row per tabulation, code and age group with no count, where the code's other ages lead one to expect many
      deaths.

  - name: lost_codes
    description: >-
      One row per tabulation, age group and code that has no count at any age, where other places and years lead one to
      expect many deaths.

  - name: other_deaths
    description: One row per population, band and cause list, with the deaths that the list does not name.
    data_tests:
      - unique_key: {arguments: {key: [population_id, age_start, cause_list]}}

  - name: person_years
    description: One row per population and band, in person-years, with people of unknown age spread over the bands.
    data_tests:
      - unique_key: {arguments: {key: [population_id, age_start]}}

  - name: population_lists
    description: >-
      One row per population and cause list that its deaths are shown under, with whether it has totals and people.
    data_tests:
      - unique_key: {arguments: {key: [population_id, cause_list]}}

  - name: repeated_rows
    description: One row per row of a file whose deaths another row gives too, with whether the two disagree.
    data_tests:
      - unique_key: {arguments: {key: [row_id]}}

  - name: row_bands
    description: One row per series and age group, with the tabulation and band that its rows are counted in.

  - name: short_years
    description: One row per population whose deaths are those of part of its period.

  - name: tabulation_ages
    description: One row per tabulation and band that its files reach, with what an absent row means there.

  - name: tabulation_totals
    description: >-
      One row per tabulation and band, with the sum of its deaths and whether those are meant to be all deaths.
    data_tests:
      - unique_key: {arguments: {key: [tabulation_id, age_start]}}

  - name: tabulations
    description: One row per tabulation of a population and each file and revision in it.
    data_tests:
      - unique_key: {arguments: {key: [tabulation_id, file_id, code_system]}}

unit_tests:
  - name: a_total_is_stated_or_else_added_up
    description: >
      A stated total wins (1). Without one the codes are added (2), but not a selection of codes (3). A total with
      no row beside deaths from its parts is not zero (4).
    model: all_cause_deaths
    given:
      - input: ref('populations')
        rows: []
      - input: ref('tabulation_totals')
        format: csv
        rows: |
          population_id,age_start,tabulation,is_name,is_exhaustive,has_rows,deaths,deaths_at_least
          1,60,all_causes,true,false,true,100,100
          1,60,single codes,false,true,true,99.5,99.5
          2,60,single codes,false,true,true,80,80
          3,60,single codes,false,false,true,10,10
          4,60,all_causes,true,false,false,0,0
          4,60,lung_cancer,true,false,true,7,7
    expect:
      format: csv
      rows: |
        population_id,deaths,deaths_at_least,reason
        1,100,100,
        2,80,80,
        3,,10,missing
        4,,7,absent

  - name: a_suppressed_cause_blurs_the_remainder_of_a_stated_total_only
    model: other_deaths
    given:
      - input: ref('population_lists')
        rows: [{population_id: 1, cause_list: basic}]
      - input: ref('list_causes')
        rows: [{cause_id: 1, cause_list: basic}]
      - input: ref('cause_deaths')
        format: csv
        rows: |
          population_id,age_start,cause_id,deaths_at_least,deaths_at_most,reason
          1,60,1,1,9,suppressed
          1,65,1,1,9,suppressed
      - input: ref('all_cause_deaths')
        format: csv
        rows: |
          population_id,age_start,deaths,deaths_at_least,deaths_at_most,reason,is_sum_of_causes
          1,60,100,100,100,,false
          1,65,100,101,109,suppressed,true
    expect:
      format: csv
      rows: |
        age_start,deaths_at_least,deaths_at_most,reason
        60,91,99,suppressed
        65,100,100,

  - name: deaths_of_unknown_age_follow_the_causes_own_ages
    model: counted_cells
    given:
      - input: ref('list_causes')
        rows: [{cause_id: 1, cause_list: basic, cause: lung_cancer}]
      - input: ref('cause_deaths')
        format: csv
        rows: |
          population_id,age_start,cause_id,deaths
          1,60,1,30
          1,65,1,10
          1,-1,1,4
      - input: ref('other_deaths')
        rows: []
      - input: ref('short_years')
        rows: []
      - input: ref('contradictions')
        rows: []
      - input: ref('person_years')
        rows: []
      - input: ref('all_cause_deaths')
        rows: [{population_id: 1, age_start: 60, deaths: 100}, {population_id: 1, age_start: 65, deaths: 300}]
    expect:
      format: csv
      rows: |
        cause,age_start,deaths
        lung_cancer,60,33
        lung_cancer,65,11
        all_causes,60,103
        all_causes,65,301
