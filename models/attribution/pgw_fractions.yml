models:
  - name: pgw_fractions
    description: >
      One row per PGW unit, band and cause, in the common shape that attributed_cells reads.
