models:
  - name: countable_causes
    description: One row per tabulation and listed cause that it can count.
    columns:
      - {name: reason, description: "Why it counts only part of the cause, or null."}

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
