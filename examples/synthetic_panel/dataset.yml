# Written by `python -m smokemort.synthetic`. Nothing here is real.
title: Synthetic panel
synthetic: true
analyses:
  refit:
    method: pgw
    model: fenelon_preston
  truth:
    method: pgw
    coefficients: true_coefficients
  by_cause:
    method: pgw
    coefficients: lariscy_2019
  prevalence:
    method: prevalence
    lag_years: 10
  impact_ratio:
    method: impact_ratio
  peto_lopez:
    method: peto_lopez
gaps:
  upland_vs_lowland:
    places: [Synthetic Upland]
    against: [Synthetic Lowland]
