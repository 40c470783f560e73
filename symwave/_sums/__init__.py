"""The integrals of `precise` whose nodes many cells can share. A single call is a batch of one.

They stand outside `precise/` so that they load only flint: sympy takes longer to load than a table to make.
Each result is a ball whose radius holds the rounding errors, an allowance for the tails, and the whole
difference between two resolutions. That is an estimate, not a proof.
"""
