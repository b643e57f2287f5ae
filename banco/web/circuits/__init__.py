"""The maintainer's bench: a circuit's diagram, the meter, and the jobs on its parts."""
