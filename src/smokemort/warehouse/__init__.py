"""What works inside the DuckDB warehouse: the process that runs the Python models, the quality gate, and queries."""
