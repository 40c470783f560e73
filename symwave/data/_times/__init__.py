"""From columns of cells to the time of each row."""
