models:
  - name: share_loadings
    description: >-
      One row per share of smokers in clustered person records and each independent source of its sampling error.
    data_tests:
      - unique_key: {arguments: {key: [round_id, share_id, smokers, factor]}}

  - name: survey_follow_up
    description: >-
      One row per PSU, kind of person, five-year group of attained age and cause of death (null for those who outlived
      the group), with the years lived in it.
    data_tests:
      - unique_key: {arguments: {key: [profile_id, psu_id, age_start, cause], may_be_null: [cause]}}

  - name: survey_people
    description: One row per person of 20 or over whose sex and smoking are known, with NHANES's three files joined.
    config: {meta: {has_no_key: "No person's identifier is kept."}}
    columns:
      - {name: group_id, description: "Identifies a dataset, subgroup, sex and smoking status."}
      - {name: profile_id, description: Identifies such a group and one combination of covariates.}
      - {name: stratum_psus, description: "The PSUs of the person's stratum among all people followed."}
      - {name: stratum_psus_in_round, description: "The PSUs of the person's stratum in that round of the survey."}
      - {name: oldest_age_group, description: "Where the open age group starts: 80 if ages are capped there, else 85."}

  - name: survey_rates
    description: >-
      One row per subgroup, sex, smoking status, cause and five-year age of the people followed: weighted deaths over
      weighted person-years, with a design-based standard error.
    data_tests:
      - unique_key: {arguments: {key: [dataset, subgroup, sex, smoking, cause, age_start]}}

  - name: survey_shares
    description: >-
      One row per place, subgroup, survey round, sex and band of ages in the person records, with the weighted shares of
      current and former smokers and their design-based standard errors.
    data_tests:
      - unique_key: {arguments: {key: [dataset, geo, subgroup, year_start, year_end, sex, age_start]}}

unit_tests:
  - name: follow_up_is_split_by_attained_age
    model: survey_follow_up
    given:
      - input: ref('survey_people')
        format: csv
        rows: |
          psu_id,is_own_psu,age,follow_up_years,died,cause,weight,oldest_age_group
          1,true,52,10,true,lung_cancer,2,85
          2,true,52,2.5,true,,1,85
          3,true,78,12,false,,1,80
          4,true,60,,,,1,85
          5,false,40,1,false,,1,85
          5,false,41,2,false,,3,85
          6,true,90,3,true,other_causes,1,85
    expect:
      format: csv
      rows: |
        psu_id,age_start,cause,people,deaths,person_years,weighted_deaths,weighted_years
        1,50,,1,0,2.5,0,5
        1,55,,1,0,5,0,10
        1,60,lung_cancer,1,1,2.5,2,5
        2,50,unknown_cause,1,1,2.5,1,2.5
        3,75,,1,0,1.5,0,1.5
        3,80,,1,0,10.5,0,10.5
        5,40,,2,0,3,0,7
        6,85,other_causes,1,1,3,1,3
