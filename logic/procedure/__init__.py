"""What the regulations ask of people: rules, the entries that are owed, and hints."""
