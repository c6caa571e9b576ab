# The Census Bureau's county estimates: cc-estYYYY-agesex, with ages across, and cc-estYYYY-alldata.
name: Census county estimates
recognise: ['\bstname,ctyname,year,(popestimate,|agegrp,)']
holds: population
columns: {county: CTYNAME, state: STNAME, place_code: COUNTY}
# Totals, wider age groups, medians, and every race and origin.
unused: [SUMLEV, STATE, COUNTY, POPEST*, "*_TOT", TOT_POP, UNDER5_*, AGE513_*, AGE1417_*, AGE1824_*, AGE16PLUS_*,
  AGE18PLUS_*, AGE1544_*, AGE2544_*, AGE4564_*, AGE65PLUS_*, MEDIAN_*, WA*, BA*, IA*, AA*, NA*, TOM_*, NH*, H*]
replace:
  heading:
    '(?i)^TOT_': ""
    '(?i)_FEM$': _FEMALE
    '(?i)^AGE(\d\d?)(\d\d?)_((FE)?MALE)$': '\3 \1-\2'
    '(?i)^AGE85PLUS_((FE)?MALE)$': '\1 85+'
labels:
  age: {"0": total, "1": 0-4, "2": 5-9, "3": 10-14, "4": 15-19, "5": 20-24, "6": 25-29, "7": 30-34,
    "8": 35-39, "9": 40-44, "10": 45-49, "11": 50-54, "12": 55-59, "13": 60-64, "14": 65-69,
    "15": 70-74, "16": 75-79, "17": 80-84, "18": 85+}
# YEAR is a code whose meaning only the file's name gives. The first ones are counts of 1 April.
tables:
  - recognise: ['\A.*cc-?est20(1\d|20)(?!int)']
    labels:
      year: {"1": skip, "2": skip, "3": "2010", "4": "2011", "5": "2012", "6": "2013", "7": "2014", "8": "2015",
        "9": "2016", "10": "2017", "11": "2018", "12": "2019", "13": "2020"}
  - recognise: ['\A.*cc-?est202[1-9](?!int)']
    labels:
      year: {"1": skip, "2": "2020", "3": "2021", "4": "2022", "5": "2023", "6": "2024", "7": "2025",
        "8": "2026", "9": "2027", "10": "2028", "11": "2029"}
  - {}
