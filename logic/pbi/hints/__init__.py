"""What a careful person does next at the block post."""
