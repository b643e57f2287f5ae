"""A drill's verdict, its stored form, and a trainee's progress."""
