"""The full check of a user's formula: the search for a counterexample, and for a repair."""
