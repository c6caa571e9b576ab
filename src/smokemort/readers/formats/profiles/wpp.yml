# The UN's World Population Prospects: its bulk CSV files, and popM.txt and popF.txt of its R package.
name: UN WPP
recognise:
  - '^(?=.*\bAge.?Grp\b)(?=.*\bLocation\b)(?=.*\bTime\b).*\b(Pop|Death).?(Fe)?male\b|^country.code,(name|country),age,\d{4}'
holds: population
scale: 1000
fills_gaps: true
notes: [its people are estimates or projections of the UN]
# Regions and other groups of countries are numbered from 900.
drop: {LocID: ["9??", "????", "?????"], country_code: ["9??", "????"]}
tables:
  - recognise: ['\A.*Percentage|\bDeath.?(Fe)?male\b']
    refuse: it is a WPP file of percentages or of modelled deaths. Download the population by age and sex.
  - &bulk
    recognise: ['\A.*1January', '\bPop.?(Fe)?male\b']
    population_on: year_start
    columns: {country: [ISO3_code, Location], year: Time, age: AgeGrp}
    keep: {Variant: [Medium, Estimates]}
    unused: [SortOrder, Loc*, Notes, ISO*, SDMX_code, ParentID, VarID, MidPeriod, AgeGrp*]
    labels:
      geo: {"": skip}
  - <<: *bulk
    recognise: ['\bPop.?(Fe)?male\b']
    population_on: mid_year
  # From its edition of 2022, the package counts people on 31 December.
  - recognise: ['\A(?!mx|percent|migr|e0|tfr|sexRatio)', '^country.code,country,']
    population_on: year_end
    columns: {country: country}
    from_title: {sex: '^pop([MF])(?![A-Z])'}
    unused: [country_code]
    labels: {age: {"100": 100+}}
    decimal: point
  - recognise: ['\A(?!mx|percent|migr|e0|tfr|sexRatio)']
    columns: {country: name}
    from_title: {sex: '^pop([MF])(?![A-Z])'}
    unused: [country_code]
