"""Headless testing: Bench, the script runner and the pytest plugin."""
