"""The `*.banco` language, which serves tests, drills, demos and the command line."""
