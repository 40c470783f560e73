"""The waves of one sea state."""
