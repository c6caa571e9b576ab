models:
  - name: population_rows
    description: >
      One row per population in a file that bears on a stratum: its own, or that of its years or parts.
