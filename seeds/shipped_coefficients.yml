seeds:
  - name: shipped_coefficients
    description: >
      One row per published PGW coefficient, per lung cancer death per 1,000. `fenelon_preston_2012`
      is Table 1 of Fenelon and Preston (2012); `lariscy_2019` is Tables 2 and 3 of Lariscy (2019).
      A set with no value for 85+ takes the mean of the last three. `relative_error` is the standard error by which
      all of a sex's coefficients err together, as a share of themselves. Fenelon and Preston print no covariance, so
      theirs are the shares that give their national intervals.
    config:
      column_types:
        set_name: varchar
        cause: varchar
        sex: varchar
        age_start: integer
        age_end: integer
        coefficient: double
        relative_error: double
