models:
  - name: direct_fractions
    config:
      meta:
        title: direct
        settings: [adjust_for, causes]
        defaults: {ages: 35+}
        traits: [fits_risks, needs_every_cause]
        varied: []
