models:
  - name: place_parents
    description: >
      One row per place and parent: the user's, and the US hierarchy where the places are American.
