"""What a careful person does next at the DEAC."""
