# Surveys under their own names and codes. A file is a survey's if it has every variable of one entry of `recognise`.
#
# Each field lists the variables that can give it, and a person takes the first that is there and not blank.
# A variable maps a code or a range of codes to an answer, to `same`, or to the question that is asked next.
# With `same` in place of the mapping it is taken as it is. Any other code is refused.

- name: BRFSS
  # From CDC's codebooks of the combined landline and cell phone files.
  recognise: [_SMOKER3, _LLCPWT, _STSTR, SMOKE100 SMOKDAY2]
  needs: [sex, age, smoking, weight]
  fields:
    state_fips:
      _STATE: {1-56: same, 66: GUM, 72: PRI, 78: VIR}
    year: {YEAR: same}
    interview_year: {IYEAR: same}
    id: {SEQNO: same}
    sex:
      _SEX: &sex {1: male, 2: female, 7-9: unknown}
      SEXVAR: *sex
      SEX1: *sex
    age:
      _AGE80: {18-79: same, 80-99: 80+}
      _IMPAGE: {18-99: same}
      AGE: {7: unknown, 9: unknown, 18-99: same}
      # Each group's first age puts it in the right band. The first group, 18-24, straddles our youngest age.
      _AGEG5YR: {1: unknown, 2: 25, 3: 30, 4: 35, 5: 40, 6: 45, 7: 50, 8: 55, 9: 60, 10: 65, 11: 70, 12: 75,
                 13: 80+, 14: unknown}
    smoking:
      _SMOKER3: {1-2: current, 3: former, 4: never, 9: unknown}
      SMOKE100: {1: {SMOKDAY2: &now {1-2: current, 3: former, 7-9: unknown}}, 2: never, 7-9: unknown}
    # _FINALWT is the weight to 2010.
    weight: {_LLCPWT: same, _FINALWT: same}
    stratum: {_STSTR: same}
    psu: {_PSU: same}

- name: NHIS
  # The sample adult files from 2019.
  recognise: [SMKCIGST_A, SMKEV_A, WTFA_A AGEP_A]
  needs: [sex, age, smoking, weight]
  geo: USA
  fields:
    year: {SRVY_YR: same}
    id: {HHX: same}
    sex: {SEX_A: *sex}
    age:
      AGEP_A: {18-84: same, 85: 85+, 97-99: unknown}
    smoking:
      SMKCIGST_A: {1-2: current, 3: former, 4: never, 5: unknown, 9: unknown}
      SMKEV_A: {1: {SMKNOW_A: *now}, 2: never, 7-9: unknown}
    weight: {WTFA_A: same}
    stratum: {PSTRAT: same}
    psu: {PPSU: same}

- name: IPUMS NHIS
  recognise: [SMOKESTATUS2, NHISPID]
  needs: [year, sex, age, smoking, weight]
  geo: USA
  fields:
    year: {YEAR: same}
    id: {NHISPID: same}
    sex: {SEX: *sex}
    age:
      AGE: {0-99: same, 997-999: unknown}
    smoking:
      SMOKESTATUS2: {0: unknown, 10-13: current, 20: former, 30: never, 40: unknown, 90: unknown}
    # Only sample adults are asked about smoking, so PERWEIGHT and MORTWT would not do.
    weight: {SAMPWEIGHT: same, MORTWTSA: same}
    follow_up_weight: {MORTWTSA: same}
    stratum: {STRATA: same}
    psu: {PSU: same}
    died:
      MORTSTAT: {1: dead, 2: alive, 9: ""}
    death_year:
      MORTDODY: {1986-2099: same, 9999: ""}
    # Months are counted from the start of the year to the middle of the month or quarter.
    death_month:
      MORTDODQ: &quarters {1: 1.5, 2: 4.5, 3: 7.5, 4: 10.5, 9: ""}
    interview_month:
      INTERVWMO: {1: 0.5, 2: 1.5, 3: 2.5, 4: 3.5, 5: 4.5, 6: 5.5, 7: 6.5, 8: 7.5, 9: 8.5, 10: 9.5, 11: 10.5, 12: 11.5,
                  96-99: ""}
      QUARTER: *quarters
    interview_year:
      INTERVWYR: {1986-2099: same, 9998-9999: ""}
    # From 2015 the linked files name only the first two causes, so only those can be pooled over years.
    cause:
      MORTUCODLD: {1: heart_disease, 2: cancer, 3-10: other_causes, 96: ""}
    education:
      EDUCREC2: {0: "", 1-60: same, 96-99: ""}
      EDUCREC1: {0: "", 1-16: same, 96-99: ""}
      EDUC: {0: "", 100-530: same, 996-999: ""}
    race:
      RACENEW: {100-542: same, 997-999: ""}

- name: NHANES smoking
  recognise: [SEQN SMQ020 SMQ040]
  needs: [id]
  fields:
    id: {SEQN: same}
    smoking:
      SMQ020: {1: {SMQ040: *now}, 2: never, 7-9: unknown}
    is_asked:
      SMQ020: {1-9: "yes"}

- name: NHANES demographics
  recognise: [SEQN SDDSRVYR]
  needs: [id, cycle, sex, age, weight, stratum, psu]
  fields:
    id: {SEQN: same}
    cycle: {SDDSRVYR: same}
    sex: {RIAGENDR: *sex}
    age: {RIDAGEYR: same}
    # The file with WTINTPRP is refused for its cycle.
    weight: {WTINT2YR: same, WTINTPRP: same}
    four_year_weight: {WTINT4YR: same}
    stratum: {SDMVSTRA: same}
    psu: {SDMVPSU: same}
    education:
      DMDEDUC2: {1-5: same, 7-9: ""}
    race_ethnicity:
      RIDRETH1: {1-5: same}
