models:
  - name: deaths_avoided
    description: >
      One row per population of a prevalence analysis's latest period, scenario and time after quitting. It is a what-if
      with that period's deaths, population and smoking, and not a forecast. Never add across scenario or years_after.
    data_tests:
      - unique_key:
          arguments:
            key: [dataset, geo, subgroup, year_start, year_end, sex, analysis, scenario, years_after]
    columns:
      - {name: dataset, data_type: varchar, description: "{{ doc('dataset') }}"}
      - {name: geo, data_type: varchar, description: "{{ doc('geo') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: subgroup, data_type: varchar, description: "{{ doc('subgroup') }}"}
      - {name: year_start, data_type: integer, description: "{{ doc('year_start') }}"}
      - {name: year_end, data_type: integer, description: "{{ doc('year_end') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: analysis, data_type: varchar, description: "{{ doc('analysis') }}"}
      - {name: scenario, data_type: varchar, description: "Its name under `scenarios`. Without any it is `half`, in which half of the smokers quit."}
      - {name: years_after, data_type: integer, description: "The years since they quit: 5, 10 or 20."}
      - {name: share_quitting, data_type: double, description: "The share of smokers who quit, if the scenario gives that.", config: {meta: {is_never_withheld: true}}}
      - {name: target_prevalence, data_type: double, description: "The share who still smoke at each age, at most, if the scenario gives that.", config: {meta: {is_never_withheld: true}}}
      - {name: age_start, data_type: integer, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: integer, description: "{{ doc('age_end') }}"}
      - {name: deaths, data_type: double, description: "{{ doc('deaths') }}"}
      - {name: annual_deaths_avoided, data_type: double, description: "Deaths a year that would not happen, by GBD's curves or the user's own."}
      - {name: annual_deaths_avoided_lower, data_type: double, description: "The lower 95% limit of annual_deaths_avoided. It takes the curves as exact."}
      - {name: annual_deaths_avoided_upper, data_type: double, description: "The upper 95% limit of annual_deaths_avoided."}
      - {name: annual_deaths_avoided_if_all_quit, data_type: double, description: "What annual_deaths_avoided would be if every smoker quit."}
      - {name: annual_deaths_avoided_by_other_curves, data_type: double, description: "Deaths a year that would not happen, by Kontis et al.'s curves."}
      - {name: annual_deaths_avoided_by_other_curves_lower, data_type: double, description: "The lower 95% limit of annual_deaths_avoided_by_other_curves. It takes the curves as exact."}
      - {name: annual_deaths_avoided_by_other_curves_upper, data_type: double, description: "The upper 95% limit of annual_deaths_avoided_by_other_curves."}
      - {name: annual_deaths_avoided_by_other_curves_if_all_quit, data_type: double, description: "What annual_deaths_avoided_by_other_curves would be if every smoker quit."}
      - {name: annual_deaths_avoidable, data_type: double, description: "Deaths a year that would not happen once the quitters' excess risk had all gone."}
      - {name: annual_deaths_avoided_at_least, data_type: double, description: "The least that annual_deaths_avoided can be, where counts are not exact."}
      - {name: annual_deaths_avoided_at_most, data_type: double, description: "The most that it can be. Null where nothing limits it."}
      - {name: interval_covers, data_type: varchar, description: "{{ doc('interval_covers') }}"}
      - {name: is_reliable, data_type: boolean, description: "{{ doc('is_reliable') }}"}
      - {name: members_present, data_type: integer, description: "{{ doc('members_present') }}"}
      - {name: members_total, data_type: integer, description: "{{ doc('members_total') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - {name: incomplete_reason, data_type: varchar, description: "{{ doc('incomplete_reason') }}"}
      - {name: is_approximate, data_type: boolean, description: "{{ doc('is_approximate') }}"}
      - {name: is_rounded, data_type: boolean, description: "{{ doc('is_rounded') }}"}
      - {name: withheld_reason, data_type: varchar, description: "{{ doc('withheld_reason') }}"}
