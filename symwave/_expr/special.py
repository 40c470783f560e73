"""Special functions that know only what holds for all their arguments.

sympy's own classes rewrite themselves wrongly in places: to it gegenbauer(n, 1, -1) is infinite, and
gegenbauer(1, -1, x) is 0. Each class here bears the name by which a formula calls it.
"""

from contextlib import suppress
from typing import Any

import sympy
from sympy import Add, Basic, Expr, Mul, S

from .._errors import DomainError, PrecisionError
from .functions import evaluate_to_bits, parts_of_type

_MOST_WRITTEN_OUT = 40
_SPLITTABLE = (Add, Mul, sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.Abs)


class Special(sympy.Function):
    """Its derivative is known in its last argument only."""

    def slope(self, *arguments: Any) -> Expr | None:
        return None

    def fdiff(self, argindex: int = 1) -> Expr:
        known = self.slope(*self.args) if argindex == len(self.args) else None
        return super().fdiff(argindex) if known is None else known

    def _eval_evalf(self, prec: int) -> Expr | None:
        with suppress(DomainError, PrecisionError, ArithmeticError, ValueError):
            return evaluate_to_bits(self, prec)
        return None


def _is_short(count: Expr) -> bool:
    return bool(count.is_Integer and 0 <= count <= _MOST_WRITTEN_OUT)


class rf(Special):
    """The rising factorial x (x + 1) ... (x + n - 1), and for any n, gamma(x + n) / gamma(x)."""

    nargs = 2

    @classmethod
    def eval(cls, x: Expr, n: Expr) -> Expr | None:
        if _is_short(n):
            return Mul(*(x + j for j in range(n)))
        if x.is_positive and (x + n).is_positive and not (x.is_number and n.is_number):
            return sympy.gamma(x + n) / sympy.gamma(x) if not (x.is_number and x > 1000) else None
        return None


def _series(tops: list[Expr], bottom: Expr, x: Expr) -> Expr | None:
    """A hypergeometric series that ends before its denominators vanish."""
    counts = [-top for top in tops if _is_short(-top)] + [S.Zero] * (x == 0)
    if not counts or not (bottom.is_positive or bottom.is_integer is False):
        return None
    terms = (Mul(*(rf(top, j) for top in tops)) / rf(bottom, j) / rf(1, j) for j in range(min(counts) + 1))
    return Add(*(term * x**j for j, term in enumerate(terms)))


class hyp1f1(Special):
    nargs = 3

    @classmethod
    def eval(cls, a: Expr, b: Expr, x: Expr) -> Expr | None:
        return sympy.exp(x) if a == b and b.is_positive else _series([a], b, x)

    def slope(self, *arguments: Any) -> Expr | None:
        a, b, x = arguments
        return a / b * hyp1f1(a + 1, b + 1, x)


class hyp2f1(Special):
    nargs = 4

    @classmethod
    def eval(cls, a: Expr, b: Expr, c: Expr, x: Expr) -> Expr | None:
        return _series([a, b], c, x)

    def slope(self, *arguments: Any) -> Expr | None:
        a, b, c, x = arguments
        return a * b / c * hyp2f1(a + 1, b + 1, c + 1, x)


class betainc(Special):
    """I_x(a, b), which runs from 0 to 1. With two ends, the plain integral between them, as in sympy."""

    nargs = (3, 4)

    def slope(self, *arguments: Any) -> Expr | None:
        a, b, *ends, x = arguments
        return x ** (a - 1) * (1 - x) ** (b - 1) / (1 if ends else sympy.beta(a, b, evaluate=False))


class polylog(Special):
    nargs = 2

    @classmethod
    def eval(cls, s: Expr, x: Expr) -> Expr | None:
        if x in (1, -1) and (s - 1).is_positive and not (s.is_number and s > 1000):
            return sympy.zeta(s) * (1 if x == 1 else 2 ** (1 - s) - 1)
        return S.Zero if x == 0 else -sympy.log(1 - x) if s == 1 else x / (1 - x) if s == 0 else None

    def slope(self, *arguments: Any) -> Expr | None:
        s, x = arguments
        return polylog(s - 1, x) / x


class Polynomial(Special):
    """Its first argument is its degree, a whole number from 0. A low degree is written out."""

    nargs: Any = 2

    @classmethod
    def eval(cls, n: Expr, *rest: Expr) -> Expr | None:
        return cls.written(int(n), *rest) if _is_short(n) else None

    @classmethod
    def written(cls, n: int, *rest: Any) -> Expr | None:
        x = sympy.Dummy()
        return getattr(sympy, f"{cls.__name__}_poly")(n, x).xreplace({x: rest[0]})

    def slope(self, *arguments: Any) -> Expr | None:
        # The rules lower the degree, so they do not hold at degree 0.
        return self.lowered(*arguments) if arguments[0].is_positive else None

    def lowered(self, *arguments: Any) -> Expr | None:
        n, *shapes, x = arguments
        return _SLOPES[type(self)](n, x, *shapes) if type(self) in _SLOPES else None


class bernoulli(Polynomial):
    @classmethod
    def written(cls, n: int, *rest: Any) -> Expr | None:
        x = sympy.Dummy()
        return sympy.bernoulli(n, x).xreplace({x: rest[0]})


class legendre(Polynomial):
    pass


class chebyshevt(Polynomial):
    pass


class chebyshevu(Polynomial):
    pass


class hermite(Polynomial):
    pass


class assoc_laguerre(Polynomial):
    nargs = 3

    @classmethod
    def written(cls, n: int, *rest: Any) -> Expr | None:
        a, x = rest
        return Add(*(rf(a + j + 1, n - j) * (-x) ** j / rf(1, n - j) / rf(1, j) for j in range(n + 1)))


class gegenbauer(Polynomial):
    nargs = 3

    @classmethod
    def written(cls, n: int, *rest: Any) -> Expr | None:
        a, x = rest
        terms = ((-1) ** j * rf(a, n - j) / rf(1, j) / rf(1, n - 2 * j) for j in range(n // 2 + 1))
        return Add(*(term * (2 * x) ** (n - 2 * j) for j, term in enumerate(terms)))


class jacobi(Polynomial):
    nargs = 4

    @classmethod
    def written(cls, n: int, *rest: Any) -> Expr | None:
        a, b, x = rest
        terms = (rf(n + a + b + 1, j) * rf(a + j + 1, n - j) / rf(1, j) / rf(1, n - j) for j in range(n + 1))
        return Add(*(term * ((x - 1) / 2) ** j for j, term in enumerate(terms)))


class assoc_legendre(Polynomial):
    """(-1)^m (1 - x^2)^(m/2) times the mth derivative of legendre(n, x)."""

    nargs = 3

    @classmethod
    def written(cls, n: int, *rest: Any) -> Expr | None:
        m, x = rest
        if not _is_short(m):
            return None
        return (-2) ** m * rf(S.Half, m) * (1 - x**2) ** (m / 2) * gegenbauer.written(n - m, m + S.Half, x)


_SLOPES: dict[type, Any] = {
    bernoulli: lambda n, x: n * bernoulli(n - 1, x),
    legendre: lambda n, x: gegenbauer(n - 1, S(3) / 2, x),
    chebyshevt: lambda n, x: n * chebyshevu(n - 1, x),
    chebyshevu: lambda n, x: 2 * gegenbauer(n - 1, 2, x),
    hermite: lambda n, x: 2 * n * hermite(n - 1, x),
    assoc_laguerre: lambda n, x, a: -assoc_laguerre(n - 1, a + 1, x),
    gegenbauer: lambda n, x, a: 2 * a * gegenbauer(n - 1, a + 1, x),
    jacobi: lambda n, x, a, b: (n + a + b + 1) / 2 * jacobi(n - 1, a + 1, b + 1, x),
}


class ComplexPart(Special):
    """The real or imaginary part. It is worked out only where no branch cut can interfere."""

    nargs = 1
    is_extended_real = True

    @classmethod
    def eval(cls, z: Expr) -> Expr | None:
        if not all(map(_is_splittable, parts_of_type(z, Basic))):
            return None
        part = z.doit().as_real_imag()[cls is im]
        return None if part.has(sympy.re, sympy.im, sympy.arg, sympy.atan2, sympy.I) else part


class re(ComplexPart):
    pass


class im(ComplexPart):
    pass


def in_real_terms(formula: Expr) -> Expr:
    """With each re and im worked out that can be, and the rest of the formula as it was written."""
    done = {part: part.func(*part.args) for part in parts_of_type(formula, ComplexPart)}
    if not done:
        return formula
    with sympy.evaluate(False):
        return formula.xreplace(done)


def _is_splittable(part: Basic) -> bool:
    if part.is_Pow:
        is_small = not part.exp.is_number or (part.exp.is_Rational and abs(part.exp) <= _MOST_WRITTEN_OUT)
        return bool(is_small and (part.exp.is_Integer or (part.base.is_Atom and part.base.is_positive)))
    return isinstance(part, _SPLITTABLE) or bool(part.is_Atom and (part.is_real or part is sympy.I))


class Limit(Expr):
    """`Limit(f, v, point, side)`, which is not carried out. The side is 1 from above, -1, or 0 for both."""

    is_commutative = True

    @property
    def free_symbols(self) -> set[Basic]:
        body, variable, point, _ = self.args
        return (body.free_symbols - {variable}) | point.free_symbols
