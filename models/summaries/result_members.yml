models:
  - name: result_members
    description: >
      One row per result and each unit that it adds up.
