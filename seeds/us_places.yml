seeds:
  - name: us_places
    description: >
      One row per US state, census division and census region, with its parent and, for a state, its
      FIPS and NCHS codes. Sources: US Census Bureau; NCHS.
    config:
      column_types:
        geo: varchar
        geo_level: varchar
        parent: varchar
        name: varchar
        fips: varchar
        nchs_code: varchar
