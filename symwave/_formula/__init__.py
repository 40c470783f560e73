"""A user's formula as a quantity. Only `naming` may be imported early: the rest loads sympy."""
