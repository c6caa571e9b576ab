"""The offline HTML report, drawn from the marts alone."""
