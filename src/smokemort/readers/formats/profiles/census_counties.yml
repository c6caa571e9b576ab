# The Census Bureau's county estimates: agesex, with ages or years across, alldata and syasex.
name: Census county estimates
recognise: ['\bstname,ctyname,(year,(popestimate|agegrp|age),|sex,agegrp,)']
holds: population
columns: {county: CTYNAME, state: STNAME, place_code: COUNTY}
drop: {SUMLEV: ["40", "040"]}
# Totals, counts of 1 April, wider age groups, medians, and every race and origin.
unused: [SUMLEV, STATE, COUNTY, POPESTIMATE, POPEST_*, ESTIMATESBASE*, CENSUS*, "*_TOT", TOT_POP, UNDER5_*, AGE513_*,
  AGE1417_*, AGE1824_*, AGE16PLUS_*, AGE18PLUS_*, AGE1544_*, AGE2544_*, AGE4564_*, AGE65PLUS_*, MEDIAN_*,
  WA*, BA*, IA*, AA*, NA*, TOM_*, NH*, H*]
replace:
  heading:
    '(?i)^POPESTIMATE(\d{4})$': '\1'
    '(?i)^TOT_': ""
    '(?i)_FEM$': _FEMALE
    '(?i)^AGE(\d\d?)(\d\d?)_((FE)?MALE)$': '\3 \1-\2'
    '(?i)^AGE85PLUS_((FE)?MALE)$': '\1 85+'
# YEAR is a code whose meaning only the file's name gives. Those that are skipped are counts of 1 April.
tables:
  - recognise: ['\A.*cc-?est202[1-9](?!int)', ',year,age,']
    labels:
      age: &single_ages {"85": 85+}
      year: &from_2020 {"1": skip, "2": "2020", "3": "2021", "4": "2022", "5": "2023", "6": "2024", "7": "2025",
        "8": "2026", "9": "2027", "10": "2028", "11": "2029"}
  - recognise: ['\A.*cc-?est2020int', ',year,age,']
    labels:
      age: *single_ages
      year: &between_censuses {"1": skip, "2": "2010", "3": "2011", "4": "2012", "5": "2013", "6": "2014", "7": "2015",
        "8": "2016", "9": "2017", "10": "2018", "11": "2019", "12": skip}
  - recognise: [',year,age,']
    labels: {age: *single_ages}
  - recognise: ['\A.*cc-?est202[1-9](?!int)']
    labels:
      age: &groups {"0": total, "1": 0-4, "2": 5-9, "3": 10-14, "4": 15-19, "5": 20-24, "6": 25-29, "7": 30-34,
        "8": 35-39, "9": 40-44, "10": 45-49, "11": 50-54, "12": 55-59, "13": 60-64, "14": 65-69,
        "15": 70-74, "16": 75-79, "17": 80-84, "18": 85+}
      year: *from_2020
  - recognise: ['\A.*cc-?est2020int']
    labels: {age: *groups, year: *between_censuses}
  # CC-EST2020-ALLDATA has no count of 1 April 2020, as the other files of its vintage do.
  - recognise: ['\A.*cc-?est20(1\d(?!int)|20.?alldata(?!6))']
    labels:
      age: *groups
      year: &from_2010 {"1": skip, "2": skip, "3": "2010", "4": "2011", "5": "2012", "6": "2013", "7": "2014",
        "8": "2015", "9": "2016", "10": "2017", "11": "2018", "12": "2019", "13": "2020"}
  - recognise: ['\A.*cc-?est2020.?(agesex|alldata6)']
    labels: {age: *groups, year: {<<: *from_2010, "13": skip, "14": "2020"}}
  - recognise: [',sex,agegrp,']
    labels: {age: {<<: *groups, "0": skip}, sex: {"0": both}}
  - recognise: ['\A.*co-?est00int']
    labels:
      age: &with_infants {<<: *groups, "0": "0", "1": 1-4, "99": total}
      year: {"1": skip, "2": "2000", "3": "2001", "4": "2002", "5": "2003", "6": "2004", "7": "2005", "8": "2006",
        "9": "2007", "10": "2008", "11": "2009", "12": skip, "13": "2010"}
  - recognise: ['^(\d+,){3}[^,]*,[^,]*,\d+,99,']
    labels: {age: *with_infants}
  - labels: {age: *groups}
