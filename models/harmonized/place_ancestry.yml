models:
  - name: place_ancestry
    description: >
      One row per place and each place that contains it, itself included at depth 0.
