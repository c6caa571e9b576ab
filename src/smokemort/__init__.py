"""Smoking-attributable mortality on dbt and DuckDB."""

__version__ = "0.1.0"
