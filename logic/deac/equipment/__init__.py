"""The apparatus of the DEAC, its faults and its trains."""
