"""Hand a release on: as a workbook, as CSV files, or as a dashboard for Superset."""
