# PC-Axis and JSON-stat files, as `tables/cubes.py` writes them out.
recognise: []
absent_rows: unknown
columns: {value: value}
unused: []
# In PC-Axis a dash is nil, and dots stand for reasons that each office chooses.
signs: {"-": "0", "....": missing, ".....": missing, "......": missing, ".......": missing}
tables:
  - {name: PC-Axis, recognise: ['\A.*\nPC-Axis table$']}
  - {name: JSON-stat, recognise: ['\A.*\nJSON-stat table$']}
