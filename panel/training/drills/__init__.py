"""Reading a drill, and running it for a trainee."""
