# WHO's estimates of tobacco use, as the Global Health Observatory's pages export them.
name: WHO smoking prevalence
recognise: ['^(?=.*\bIndicatorCode\b)(?=.*\bSpatialDimValueCode\b).*\bFactValueNumeric\b', '\bM_Est_(smk|tob|cig)_']
tables:
  - notes: ["the shares are modelled estimates of tobacco smoking, and WHO's projections and regions are left out"]
    holds: current
    prevalence_unit: percent
    margins: sex_only
    age: 15+
    columns: {value: FactValueNumeric, country: SpatialDimValueCode, year: Period, sex: Dim1}
    # Tobacco use counts smokeless tobacco too, and cigarette smoking leaves out bidis and pipes.
    keep: {IndicatorCode: [M_Est_smk_curr_std, M_Est_smk_curr], Location type: Country}
    drop: {FactComments: "*project*"}
    unused: [Indicator, Value*, Parent*, Location, Period type, IsLatestYear, Dim1 type, Dim1ValueCode, DataSource*,
      Fact*, Language, DateModified]
    labels:
      measure: {FactValueNumericLow: lower, FactValueNumericHigh: upper}
