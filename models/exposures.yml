exposures:
  - name: report
    label: report.html
    type: dashboard
    description: The offline report that each refresh writes.
    owner: {name: smokemort}
    depends_on:
      - ref('datasets')
      - ref('analyses')
      - ref('places')
      - ref('causes')
      - ref('headline_deaths')
      - ref('attributable_deaths')
      - ref('attributable_deaths_by_age')
      - ref('attributable_deaths_by_cause')
      - ref('attributable_deaths_by_group')
      - ref('total_attributable_deaths')
      - ref('total_attributable_deaths_by_cause')
      - ref('deaths_left_out')
      - ref('sensitivity')
      - ref('method_comparison')
      - ref('life_expectancy')
      - ref('potential_years_lost')
      - ref('second_hand_deaths')
      - ref('deaths_avoided')
      - ref('forecasts')
      - ref('forecast_checks')
      - ref('regional_gaps')
      - ref('gompertz_fits')
      - ref('gompertz_rates')
      - ref('gompertz_sex_differences')
      - ref('pgw_coefficients')
      - ref('published_coefficients')
      - ref('survey_death_rates')
      - ref('survey_risks')
      - ref('data_quality')
      - ref('source_files')
      - ref('refreshes')

  - name: dashboard
    label: Superset dashboard
    type: dashboard
    description: What `smokemort dashboard` writes.
    owner: {name: smokemort}
    depends_on:
      - ref('headline_deaths')
      - ref('datasets')
      - ref('places')
      - ref('causes')
      - ref('attributable_deaths')
      - ref('attributable_deaths_by_cause')
      - ref('method_comparison')

  - name: bi_tools
    label: BI tools
    type: application
    description: >
      Spreadsheets, BI tools, R and pandas, reading an export, the published DuckDB file, its Parquet copy or
      PostgreSQL. These are the marts of the default export and of the queries in docs/marts.md.
    owner: {name: smokemort}
    depends_on:
      - ref('headline_deaths')
      - ref('total_attributable_deaths')
      - ref('total_attributable_deaths_by_cause')
      - ref('analyses')
      - ref('data_quality')
      - ref('attributable_deaths_by_age')
      - ref('method_comparison')
      - ref('estimate_history')
      - ref('refreshes')
