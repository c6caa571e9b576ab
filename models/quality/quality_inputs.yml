models:
  - name: quality_inputs
    description: >
      One row per stratum, with the measures that `expectations/inputs.json` checks.
