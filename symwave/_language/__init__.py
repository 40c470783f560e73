"""The language of formulas: text is read into sympy expressions, and never executed."""
