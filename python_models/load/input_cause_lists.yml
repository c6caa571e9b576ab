models:
  - name: input_cause_lists
    description: >
      One row per cause and ICD revision in the user's own cause lists.
