seeds:
  - name: shipped_quitting_curves
    description: >
      One row per set, cause and time since quitting, with the share of a smoker's excess risk that is left. gbd_2019 is
      the Global Burden of Disease Study's, as IMPACTncd and healthiar give it, under our names for its causes. kontis_2014
      is Kontis et al.'s (2014), as tobalcepi gives it. It has one curve for each group of diseases, listed under the
      cause that stands for the group.
    config:
      column_types:
        set_name: varchar
        cause: varchar
        years_since_quitting: double
        excess_risk_remaining: double
