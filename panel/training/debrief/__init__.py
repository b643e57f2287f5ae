"""What a stored shift has to teach: one trainee's debrief, and the table of a class."""
