seeds:
  - name: rich_western_countries
    description: >
      One row per country where lung cancer is taken to measure smoking: the World Bank's high-income group within
      Europe, North America, Australia and New Zealand, as the UN's World Population Prospects 2019 lists it, with the
      former states and parts of those countries.
    config:
      column_types:
        geo: varchar
