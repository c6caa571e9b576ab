# Nomis, the ONS's service: its CSV for reading, which may hold several tables, and the CSV of its API.
name: Nomis
recognise: ['from Nomis on|^(?=.*\bgeography_name\b).*\bobs_value\b']
absent_rows: unknown
columns:
  value: OBS_VALUE
  geo: [GEOGRAPHY_NAME, geography, area, area name, local authority*, region, country]
  year: [DATE_NAME, date]
  sex: [GENDER_NAME, SEX_NAME]
  age: [AGE_NAME, C_AGE_NAME]
  cause: CAUSE_OF_DEATH_NAME
  measure: [MEASURE_NAME, measure]
keep: {MEASURES_NAME: Value}
replace:
  geo: {'^[a-z]+\d*:(?=.)': ""}
labels:
  geo: {Column Total: skip}
  age: {Column Total: skip}
  measure: {Deaths: deaths, "*": skip}
  # The leading causes are another grouping of the same deaths.
  # U50.9, a death that awaits its inquest, is counted with the external causes.
  cause: {LC*: skip, Column Total: skip, U00-U85*: "U00-U508,U51-U85"}
tables:
  - recognise: ['Mortality statistics|\bcause_of_death_name\b']
    holds: deaths
  - recognise: ['^Population estimates']
    holds: population
  - {}
