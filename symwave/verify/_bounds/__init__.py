"""Proofs of inequalities. docs/internals/proofs.md explains them, and says what they take on trust."""
