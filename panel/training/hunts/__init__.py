"""Hunts: fault-finding drills that are generated from the circuits, and solved with the meter."""
