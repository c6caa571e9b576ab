models:
  - name: analyses
    description: >
      One row per dataset and analysis, with its settings and whether it ran.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, analysis]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('analysis') }}"}
      - {name: method, data_type: varchar, description: "{{ doc('method') }}"}
      - {name: status, data_type: varchar, description: "ran or skipped."}
      - {name: reason, data_type: varchar, description: "Why it was skipped."}
      - {name: notes, data_type: varchar, description: "What it had to leave out."}
      - {name: caveat, data_type: varchar, description: "What to know about the shipped reference values that it uses."}
      - {name: is_named, data_type: boolean, description: "Whether dataset.yml asked for it."}
      - {name: is_synthetic, data_type: boolean, description: "{{ doc('is_synthetic') }}"}
      - {name: year_start, data_type: integer, description: "First year with results."}
      - {name: year_end, data_type: integer, description: "Last year with results."}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: subgroups, data_type: varchar, description: "The subgroups that it is restricted to."}
      - {name: excluded, data_type: varchar, description: "The places that it leaves out."}
      - {name: period_years, data_type: integer, description: "Years pooled into a period."}
      - {name: cause_list, data_type: varchar, description: "{{ doc('cause_list') }}"}
      - {name: coefficients, data_type: varchar, description: "The set of published or own PGW coefficients."}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: never_smokers, data_type: varchar, description: "The set of never-smoker lung cancer rates."}
      - {name: relative_risks, data_type: varchar, description: "The set of relative risks."}
      - {name: lag_years, data_type: integer, description: "Years between the survey and the deaths."}
      - {name: former_smokers, data_type: boolean, description: "Whether former smokers count."}
      - {name: reference, data_type: varchar, description: "{{ doc('reference') }}"}
      - {name: adjust_old_ages, data_type: boolean, description: "Whether smokers' rates from 75 come from a log-linear fit."}
      - {name: excess_risk_share, data_type: double, description: "The share of excess risk that Peto-Lopez keeps."}
      - {name: standard_population, data_type: varchar, description: "{{ doc('standard_population') }}"}
      - {name: lung_rates, data_type: varchar, description: "observed or smoothed."}
      - {name: not_attributed, data_type: varchar, description: "The codes or causes whose deaths count in the total with a fraction of zero."}
      - {name: forecast_note, data_type: varchar, description: "Why it has no forecast, or why some places have none."}
      - {name: cigarettes_per_day, data_type: double, description: "The dose at which the risks are read off their curves."}
