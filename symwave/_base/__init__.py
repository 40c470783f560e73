"""What every package may use. Importing it loads the standard library alone."""
