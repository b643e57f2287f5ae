"""The course: drills, demos, grading, the debrief and a class's results."""
