# WHO's estimates of tobacco use, from the Global Health Observatory's pages or its API.
name: WHO smoking prevalence
recognise: ['^(?=.*\bIndicatorCode\b).*\bSpatialDim', '\bM_Est_(smk|tob|cig)_']
notes: ["the shares are modelled estimates of tobacco smoking, and WHO's projections and regions are left out"]
holds: current
prevalence_unit: percent
margins: sex_only
age: 15+
columns:
  value: [FactValueNumeric, NumericValue]
  country: [SpatialDimValueCode, SpatialDim]
  year: [Period, TimeDim]
  sex: Dim1
# Tobacco use counts smokeless tobacco too, and cigarette smoking leaves out bidis and pipes.
keep: {IndicatorCode: [M_Est_smk_curr_std, M_Est_smk_curr], Location type: Country, SpatialDimType: Country}
drop: {"*Comments": "*project*"}
published: Date*
unused: [Id, Indicator, Value*, Parent*, Location, Period type, IsLatestYear, Dim1*type, Dim1ValueCode, DataSource*,
  Fact*, Language, TimeDimType, TimeDimension*]
labels:
  sex: {"*FMLE": female, "*MLE": male, "*BTSX": both}
  measure: {FactValueNumericLow: lower, FactValueNumericHigh: upper}
tables:
  - {}
