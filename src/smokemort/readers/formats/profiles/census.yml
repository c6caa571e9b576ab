# The Census Bureau's estimates for the nation and the states, by sex and single age, with years across.
recognise: ['\bsex,(origin,race,)?age,.*popest(imate)?\d{4}']
holds: population
replace:
  heading: {'(?i)^POPEST(?:IMATE)?(\d{4})(_CIV)?$': '\1'}
labels:
  sex: {"0": both}
  age: {"999": total}
unused: [SUMLEV, REGION, DIVISION, STATE, ESTBASE*, ESTIMATESBASE*, CENSUS*]
tables:
  - name: Census state estimates
    recognise: ['\bname,sex,age,.*popest\d{4}_civ']
    notes: [the population is the civilian one; it leaves out the armed forces]
    columns: {state: NAME}
    labels: {age: {"85": 85+}}
  # In alldata5 a person of several races counts under each.
  - name: Census state estimates
    recognise: ['\A.*alldata6', '\bname,sex,origin,race,age,']
    columns: {state: NAME}
    keep: {ORIGIN: "0"}
    add_up: {RACE: ["1", "2", "3", "4", "5", "6"]}
    labels: {age: {"85": 85+}}
  - name: Census national estimates
    recognise: ['^\W?sex,age,(census\d+pop,)?estimatesbase']
    geo: USA
    labels: {age: {"100": 100+}}
