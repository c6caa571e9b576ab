models:
  - name: age_bands
    description: >-
      One row per population and age group in its files, with the band that holds it: a group that all of them fit.
    data_tests:
      - unique_key: {arguments: {key: [population_id, age_start, age_end]}}
    columns:
      - {name: band_start, description: First age of the finest band of five years or more that holds the group.}
      - {name: band_end, description: Last age of that band.}

  - name: reported_ages
    description: One row per series of deaths and age group that it has rows for.
    data_tests:
      - unique_key: {arguments: {key: [series_id, age_start, age_end]}}

unit_tests:
  - name: ages_are_joined_and_never_split
    model: age_bands
    given:
      - input: ref('reported_ages')
        format: csv
        rows: |
          population_id,age_start,age_end
          1,55,59
          1,60,64
          1,85,999
      - input: ref('population_rows')
        format: csv
        rows: |
          population_id,age_start,age_end
          1,55,64
          1,85,89
          1,90,999
    expect:
      format: csv
      rows: |
        age_start,age_end,band_start,band_end
        55,59,55,64
        60,64,55,64
        55,64,55,64
        85,999,85,999
        85,89,85,999
        90,999,85,999
