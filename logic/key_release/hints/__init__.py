"""What a careful person does next at the key-release unit."""
