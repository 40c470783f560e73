"""The product of seasonal Gumbel laws (Carter & Challenor 1981, section 7.4)."""

import sympy
from sympy import Rational, exp, log, symbols

from symwave import symbolic

A1, A2, x = symbols("A_1 A_2 x", real=True)
B, B1, B2, T = symbols("B B_1 B_2 T", positive=True)


def rate(level, locations, scales):
    """-ln F, which is the mean number of exceedances in a year."""
    return -sympy.expand_log(log(symbolic.seasonal_cdf(level, locations, scales)))


print("1. Independent seasons multiply their laws, and so add their rates")
both = rate(x, [A1, A2], [B1, B2])
assert sympy.expand(both - exp((A1 - x) / B1) - exp((A2 - x) / B2)) == 0
print("   -ln F =", both)

print("2. With equal scales the year has a Gumbel law too")
level = symbolic.seasonal_return_value([A1, A2], [B, B], T, definition="rate")
assert sympy.simplify(sympy.expand(rate(level, [A1, A2], [B, B])) - 1 / T) == 0
print("   the level exceeded once in T years =", level)

print("3. Otherwise it has not: on Gumbel paper it bends, so a straight line falls short in the tail")
bend = log(both).diff(x, 2)
first, second = exp((A1 - x) / B1), exp((A2 - x) / B2)
square = first * second * ((1 / B1 - 1 / B2) / (first + second)) ** 2
assert sympy.cancel(sympy.expand(sympy.numer(sympy.together(bend - square)))) == 0
print("   (ln(-ln F))'' =", square)

print("4. The true 50-year value of Table 7.2")
laws = [8, "6.5"], ["0.65", "1.8"]
value = symbolic.seasonal_return_value(*laws, 50).evalf(20)
assert abs(symbolic.seasonal_cdf(value, *laws).evalf(25) - Rational(49, 50)) < 1e-18
print("  ", value)
