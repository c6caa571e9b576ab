"""Seeded synthetic datasets with a known truth. Nothing in them is real."""
