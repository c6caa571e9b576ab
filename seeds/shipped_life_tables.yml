seeds:
  - name: shipped_life_tables
    description: >
      One row per exact age of the reference life table of the Global Burden of Disease Study 2019, as the R package
      healthiar and Sciensano's BeBOD give it.
    config:
      column_types:
        set_name: varchar
        age: double
        life_expectancy: double
