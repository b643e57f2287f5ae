"""The apparatus of the ACEI, its faults and its trains."""
