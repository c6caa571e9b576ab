models:
  - name: gap_members
    description: >
      One row per side of a comparison of places and each result on that side.
