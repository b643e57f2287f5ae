"""Walking a builder through every lamp and contact, and telling what is miswired."""
