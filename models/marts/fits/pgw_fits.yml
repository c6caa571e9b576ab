models:
  - name: pgw_fits
    description: >
      One row per negative binomial regression.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, analysis, subgroup, sex, cause]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('analysis') }}"}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: cause, data_type: varchar, description: "{{ doc('cause') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: status, data_type: varchar, description: "fitted, no_deaths, not_identified or not_converged."}
      - {name: reason, data_type: varchar, description: "Why some or all coefficients are missing."}
      - {name: converged, data_type: boolean, description: "Whether the fit converged. Null where none could be tried."}
      - {name: dispersion, data_type: double, description: "alpha in variance = mean + alpha x mean^2."}
      - {name: is_poisson, data_type: boolean, description: "Whether the dispersion lies on its bound of zero."}
      - {name: cells_used, data_type: integer, description: "Cells in the fit."}
      - {name: cells_left_out, data_type: integer, description: "Cells that were incomplete, had no population, or lay in a place, age or period with no deaths."}
      - {name: parameters, data_type: integer, description: "Coefficients fitted, after collinear terms were dropped."}
      - {name: log_likelihood, data_type: double, description: "The maximised log-likelihood."}
      - {name: is_complete, data_type: boolean, description: "False where the panel of places, periods and ages has holes."}
      - {name: is_shrunk, data_type: boolean, description: "Whether chance in the lung cancer counts pulls the coefficients toward zero by over half a standard error."}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
