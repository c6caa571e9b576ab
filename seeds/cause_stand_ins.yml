seeds:
  - name: cause_stand_ins
    description: >
      One row per listed cause and near group of codes that may stand for it, as approximate. `codes`
      replaces all of the cause's codes. `share_off` is the stand-in's deaths over the cause's, less
      one, in the US at ages 35+ in 1999-2020 (for ICD-9, at ages 50+ in 1980-1998). The groupings are
      our reading. One is accepted if the deaths that it gains and loses come to at most 10% of the cause's,
      or to 1 in 10,000 of all deaths, which only tuberculosis needs. Cirrhosis, to which Peto-Lopez attributes
      nothing, is judged by what it takes from other medical causes. A stand-in is used only where the listed codes
      do not fit the file, and a neighbour that loses codes to it has a matching one.
    config:
      column_types:
        code_system: varchar
        set_name: varchar
        cause: varchar
        codes: varchar
        share_off: double
        note: varchar
