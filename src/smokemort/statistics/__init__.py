"""Regressions and simulations as pure functions on frames: no dbt, no input or output."""
