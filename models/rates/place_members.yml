models:
  - name: place_members
    description: >
      One row per place and period, and each stratum that it adds up.
