"""What works inside the DuckDB warehouse: the quality gate, and queries."""
