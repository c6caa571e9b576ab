seeds:
  - name: shipped_productivity
    description: >
      One row per sex and exact age, with the present value of an American's market and household production for the
      rest of life, at 1% growth and a 3% discount (Grosse et al. 2019, J Med Econ 22(6), Table 2).
    config:
      column_types:
        set_name: varchar
        sex: varchar
        age: double
        value: double
        currency: varchar
        price_year: integer
