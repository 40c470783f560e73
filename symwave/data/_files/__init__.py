"""From a file, or data in memory, to columns of cells."""
