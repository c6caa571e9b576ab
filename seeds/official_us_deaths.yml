seeds:
  - name: official_us_deaths
    description: >
      One row per count of deaths a year from smoking in the United States in 2005-2009. The first four are from Table
      12.4 of the Surgeon General's report of 2014, as CDC's fact sheet gives it. Those named for a method are our own,
      with its default settings on the Human Cause-of-Death series, and a test holds them to that run.
    config:
      column_types:
        count: varchar
        age_start: integer
        female: integer
        male: integer
