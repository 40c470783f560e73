"""Exact algebra and calculus behind the derivations and the proofs."""
