"""From levels to positions and back: debounce, lamps and fail-safe states."""
