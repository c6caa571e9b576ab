seeds:
  - name: shipped_relative_risks
    description: >
      One row per set, cause, sex and age of relative risks. `kcps`, `kcps_ihd_stroke` and `cps2`
      are Table 1 of Kong et al. (2016). `peto_lopez` comes from one secondary source, not from Peto
      et al. (1992), and can be replaced; `peto_lopez_vascular` repeats it. `nhs_digital_2018` is from
      Statistics on Smoking, England 2018. `rcp_2018` is from Webster et al. (2018), with 95% limits.
      docs/risk-sets.md gives the doubts about each.


      In `rcp_2018`, esophageal cancer (C15) has a row for each of two cell types, which death records do not tell
      apart. Current smokers take the risk for all of C15, 2.50 (2.00-3.13), and former smokers the lower of 1.62 and
      2.18. A former smokers' risk of exactly 1 may mean that none was given, and is left blank, which may understate
      the total. The risks under 1, of Parkinson's disease and ulcerative colitis, are kept: their fractions are set to
      zero, and `unfloored_attributable_deaths` nets them off. Macular degeneration, cataract and hip fracture are left
      out, because their codes do not fit death data. Men's risk of stroke, 1.57, lies far from the middle of its
      limits, 1.49-1.88, and may be a misprint; it is used as printed. Causes are named for their codes: the source's
      acute myeloid leukemia is all of C92, and its abdominal aortic aneurysm all of I71.
    config:
      column_types:
        set_name: varchar
        cause: varchar
        sex: varchar
        age_start: integer
        age_end: integer
        current_risk: double
        former_risk: double
        current_lower: double
        current_upper: double
        former_lower: double
        former_upper: double
