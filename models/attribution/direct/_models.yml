models:
  - name: direct_fractions
    config:
      meta:
        settings: [adjust_for, causes]
        defaults: {ages: 35+}
