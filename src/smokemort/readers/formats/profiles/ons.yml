# The ONS's 20th and 21st century mortality files. They name no place, and have no rows for zero.
name: ONS mortality files
recognise: []
absent_rows: zero
unused: [Sort]
tables:
  - recognise: ['^(?=.*\bicd[_-]?\d+\b).*\bndths\b']
    holds: deaths
    columns: {value: ndths}
    # Deaths under 28 days are given apart from the others under one year.
    labels: {age: {Neonat*: "+0"}}
  - recognise: ['^(?=.*\bagegroup\b).*,pops\b']
    holds: population
    columns: {value: Pops}
