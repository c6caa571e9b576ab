models:
  - name: input_population
    description: >
      One row per population in a file, in person-years where the period is longer than a year.
