seeds:
  - name: shipped_sets
    description: >
      One row per shipped set that was measured on particular people. `suits` is a country, or those of the seed
      `rich_western_countries`. `borrowed` ends the sentence "The estimate rests on ..." for a result anywhere else,
      and says which way that is likely to err. `dai_2022` pools studies from many countries, and has no row.
    config:
      column_types:
        setting: varchar
        set_name: varchar
        suits: varchar
        borrowed: varchar
