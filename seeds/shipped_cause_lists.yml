seeds:
  - name: shipped_cause_lists
    description: >
      One row per cause list, cause and ICD revision. `lariscy_2019` is Table A1 of Lariscy (2019);
      `kcps`, `kcps_ihd_stroke` and `cps2` are Table 1 of Kong et al. (2016). `peto_lopez` is our
      coding of that method's groups, after Lariscy and Ni et al. (2021), and `peto_lopez_vascular` sets
      its vascular deaths apart. `nhs_digital_2018` and `rcp_2018` have the sources of their risks.
      `dai_2022` has GBD's names for its causes, and our reading of their codes.
      `cause_group` is our reading. A row that `is_shown_by_default` needs no analysis to ask for it.
    config:
      column_types:
        set_name: varchar
        cause: varchar
        label: varchar
        evidence: varchar
        sex: varchar
        code_system: varchar
        codes: varchar
        cause_group: varchar
        is_shown_by_default: boolean
