"""Integrals and roots in Arb balls, which no other layer shares."""
