# NCHS's national totals. All deaths and the population are as in CDC WONDER. Lung cancer (C33-C34) and COVID-19
# (U07.1) are as the United States reported them to WHO. Deaths of unknown age are left out.
title: United States, 2022
analyses:
  pgw:
    method: pgw
    # The coefficients are from before COVID-19, and would put a share of its deaths down to smoking.
    not_attributed: [U07.1]
