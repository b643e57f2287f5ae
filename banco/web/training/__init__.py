"""Drills, replays and demos in the browser: all that takes the free desk's place."""
