"""What a table is to hold."""
