"""The apparatus of the block post, its faults and its trains."""
