"""Evaluating sympy expressions in mpmath or Arb numbers, without sympy's `evalf` and without `eval`."""
