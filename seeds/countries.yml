seeds:
  - name: countries
    description: >
      One row per country, with the names that it goes by, separated by |. Former countries and
      parts of countries that have no ISO code keep a name. Sources: ISO 3166; the WHO Mortality
      Database's country codes; the spellings of GBD, WHO and the UN.
    config:
      column_types:
        geo: varchar
        alpha_2: varchar
        who_code: varchar
        names: varchar
