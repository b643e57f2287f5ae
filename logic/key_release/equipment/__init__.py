"""The apparatus of the key-release unit, its faults and its trains."""
