"""The apparatus of the ACE, its faults and its trains."""
