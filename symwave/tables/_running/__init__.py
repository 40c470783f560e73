"""Computing the cells of a table, with workers and a journal."""
