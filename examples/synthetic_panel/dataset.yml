# Written by `python -m smokemort.synthetic`. Nothing here is real.
title: Synthetic panel
synthetic: true
productivity: grosse_2019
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
scenarios:
  half: {quit: 0.5}
  target: {current: 0.05}
gaps:
  upland_vs_lowland:
    places: [Synthetic Upland]
    against: [Synthetic Lowland]
