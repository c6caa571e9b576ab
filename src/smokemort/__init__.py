"""Smoking-attributable mortality on dbt and DuckDB."""

__version__ = "0.3.0"
