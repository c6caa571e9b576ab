seeds:
  - name: shipped_standard_populations
    description: >
      One row per standard population and age group: US 2000 (SEER standard 204), WHO 2000-2025 and
      European 2013.
    config:
      column_types:
        set_name: varchar
        age_start: integer
        age_end: integer
        weight: double
