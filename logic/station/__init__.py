"""What every station has: a track plan, points and routes, traffic, and their proof."""
