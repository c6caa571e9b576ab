models:
  - name: input_deaths
    description: >
      One row per count of deaths in a file. `readers/parsed.py` explains the flags. Every method needs it.
