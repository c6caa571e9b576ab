# PC-Axis and JSON-stat files, as `tables/cubes.py` writes them out.
recognise: []
absent_rows: unknown
columns: {value: value}
unused: []
# In PC-Axis a dash is nil, and dots stand for reasons that each office chooses.
signs: {"-": "0", "....": missing, ".....": missing, "......": missing, ".......": missing}
tables:
  - name: PC-Axis
    recognise: ['\A.*\nPC-Axis table$', '^DOS text$', '^Counted on another day$']
    notes: [&dos "it has no CHARSET, so its text was read as DOS's code page 850", &day "its reference period is
      neither end of the year, so its people were taken as those of mid-year; if that is wrong, set `population_on`"]
  - {name: PC-Axis, recognise: ['\A.*\nPC-Axis table$', '^DOS text$'], notes: [*dos]}
  - {name: PC-Axis, recognise: ['\A.*\nPC-Axis table$', '^Counted on another day$'], notes: [*day]}
  - {name: JSON-stat, recognise: ['\A.*\nJSON-stat table$', '^Counted on another day$'], notes: [*day]}
  - {name: PC-Axis, recognise: ['\A.*\nPC-Axis table$']}
  - {name: JSON-stat, recognise: ['\A.*\nJSON-stat table$']}
