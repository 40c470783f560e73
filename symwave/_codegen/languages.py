"""Translates plain Python functions of floats into C99, Fortran 2008 and numpy, step by step."""

import ast
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

_WIDTH = 110
_OR, _AND, _COMPARISON, _SUM, _PRODUCT, _ATOM = range(6)  # how tightly a piece of source binds
_OPERATORS: Mapping[type, tuple[str, int]] = {
    ast.Or: ("||", _OR),
    ast.And: ("&&", _AND),
    ast.Eq: ("==", _COMPARISON),
    ast.Lt: ("<", _COMPARISON),
    ast.LtE: ("<=", _COMPARISON),
    ast.Gt: (">", _COMPARISON),
    ast.GtE: (">=", _COMPARISON),
    ast.Add: ("+", _SUM),
    ast.Sub: ("-", _SUM),
    ast.Mult: ("*", _PRODUCT),
    ast.Div: ("/", _PRODUCT),
    ast.Pow: ("**", _PRODUCT),
}
_TRIGONOMETRIC = [f"{a}{name}{h}" for name in ("sin", "cos", "tan") for a in ("", "a") for h in ("", "h")]
_IN_BOTH = {
    name: f"{name}({{}})" for name in (*_TRIGONOMETRIC, "atan2", "erf", "erfc", "exp", "hypot", "log", "sqrt")
}


class Language(ABC):
    # The functions that the language has, each with a place for its arguments.
    intrinsics: ClassVar[Mapping[str, str]]
    # Names and operators that it spells in its own way.
    words: ClassVar[Mapping[str, str]]
    # Its statements, with places for their parts.
    statements: ClassVar[Mapping[str, str]]

    @abstractmethod
    def file(self, heading: Sequence[str], functions: Sequence[ast.FunctionDef]) -> str:
        """A whole source file. Each function follows those that it calls, and only the last is public."""

    def _body(self, nodes: Sequence[ast.stmt], depth: int) -> Iterator[str]:
        def lines(kind: str, *parts: str) -> list[str]:
            return ["    " * depth + line for line in self.statements[kind].format(*parts).split("\n")]

        for node in nodes:
            match node:
                case ast.Expr(value=ast.Constant()):
                    pass  # the docstring
                case ast.Assign(targets=[ast.Name(id=name)], value=value):
                    yield from lines("assign", name, self._source(value))
                case ast.Return(value=ast.expr() as value):
                    yield from lines("return" if depth > 1 else "last", self._source(value))
                case ast.If(test=test, body=body, orelse=[]) | ast.While(test=test, body=body, orelse=[]):
                    kind = type(node).__name__.lower()
                    yield from lines(kind, self._source(test))
                    yield from self._body(body, depth + 1)
                    yield from lines(f"end {kind}")
                case _:
                    raise NotImplementedError(f"cannot translate {ast.unparse(node)}")

    def _source(self, node: ast.expr, at_least: int = _OR) -> str:
        text, binding = self._print(node)
        return text if binding >= at_least else f"({text})"

    def _print(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Constant(value=int() | float() as value):
                return self.statements["number"].format(repr(float(value))), _ATOM
            case ast.Name(id=name):
                return self.words.get(name, name), _ATOM
            case ast.Call(func=ast.Name(id=name), args=arguments):
                call = self.intrinsics.get(name, f"{name}({{}})")
                return call.format(", ".join(map(self._source, arguments))), _ATOM
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return f"-{self._source(operand, _ATOM)}", _SUM
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return f"{self.words.get('!', '!')}{self._source(operand, _ATOM)}", _COMPARISON
            case ast.BinOp(left=left, op=operator, right=right):
                return self._joined(type(operator), left, right)
            case ast.Compare(left=left, ops=[comparison], comparators=[right]):
                return self._joined(type(comparison), left, right)
            case ast.BoolOp(op=connective, values=values):
                return self._joined(type(connective), *values)
        raise NotImplementedError(f"cannot translate {ast.unparse(node)}")

    def _joined(self, operator: type, first: ast.expr, *rest: ast.expr) -> tuple[str, int]:
        sign, binding = _OPERATORS[operator]
        # A leading minus may stand before a product, and compilers ask for brackets round && within ||.
        leading = _SUM if isinstance(first, ast.UnaryOp) and binding == _PRODUCT else binding
        parts = [self._source(first, max(leading, _COMPARISON))]
        parts += [self._source(part, max(binding + 1, _COMPARISON)) for part in rest]
        text = f" {self.words.get(sign, sign)} ".join(parts)
        return text, min(binding, _SUM) if text.startswith("-") and leading == _SUM else binding


class C(Language):
    intrinsics: ClassVar = _IN_BOTH | {
        "abs": "fabs({})",
        "expm1": "expm1({})",
        "floor": "floor({})",
        "gamma": "tgamma({})",
        "log1p": "log1p({})",
        "log_gamma": "lgamma({})",
        "power": "pow({})",
    }
    words: ClassVar = {"inf": "INFINITY", "nan": "NAN"}
    statements: ClassVar = {
        "number": "{}",
        "assign": "{} = {};",
        "return": "return {};",
        "last": "return {};",
        "if": "if ({}) {{",
        "end if": "}}",
        "while": "while ({}) {{",
        "end while": "}}",
    }

    def file(self, heading: Sequence[str], functions: Sequence[ast.FunctionDef]) -> str:
        usage = "C99; link with -lm. It needs IEEE arithmetic: no -ffast-math, and no floating-point traps."
        lines = [*_comment("//", [*heading, usage]), "", "#include <math.h>"]
        for function in functions:
            parameters, variables = _names(function)
            typed = ", ".join(f"double {name}" for name in parameters)
            lines += ["", *_comment("//", [ast.get_docstring(function) or ""])]
            lines += [f"{'static ' * (function is not functions[-1])}double {function.name}({typed})", "{"]
            lines += [f"    double {', '.join(variables)};"] if variables else []
            lines += [*(_wrapped(line, "") for line in self._body(function.body, 1)), "}"]
        return "\n".join([*lines, ""])


class Fortran(Language):
    intrinsics: ClassVar = _IN_BOTH | {
        "abs": "abs({})",
        # Its own floor gives an integer, which overflows.
        "floor": "anint(({0}) - modulo({0}, 1.0_dp))",
        "gamma": "gamma({})",
        "log_gamma": "log_gamma({})",
    }
    words: ClassVar = {
        "inf": "ieee_value(1.0_dp, ieee_positive_inf)",
        "nan": "ieee_value(1.0_dp, ieee_quiet_nan)",
        "!": ".not. ",
        "&&": ".and.",
        "||": ".or.",
    }
    statements: ClassVar = {
        "number": "{}_dp",
        "assign": "{} = {}",
        "return": "answer = {}\nreturn",
        "last": "answer = {}",
        "if": "if ({}) then",
        "end if": "end if",
        "while": "do while ({})",
        "end while": "end do",
    }

    def file(self, heading: Sequence[str], functions: Sequence[ast.FunctionDef]) -> str:
        public = functions[-1].name
        usage = "Fortran 2008. It needs IEEE arithmetic: no -ffast-math, and no floating-point traps."
        lines = [
            *_comment("!", [*heading, usage]),
            "",
            f"module symwave_{public}",
            "    use, intrinsic :: iso_fortran_env, only: dp => real64",
            "    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_positive_inf, ieee_quiet_nan",
            "    implicit none",
            "    private",
            f"    public :: {public}",
            "",
            "contains",
        ]
        for function in functions:
            parameters, variables = _names(function)
            lines += [
                "",
                *_comment("!", [ast.get_docstring(function) or ""]),
                f"elemental function {function.name}({', '.join(parameters)}) result(answer)",
                f"    real(dp), intent(in) :: {', '.join(parameters)}",
                f"    real(dp) :: {', '.join(['answer', *variables])}",
                *(_wrapped(line, " &") for line in self._body(function.body, 1)),
                f"end function {function.name}",
            ]
        return "\n".join([*lines, "", f"end module symwave_{public}", ""])


class Python(Language):
    """In numpy's floats, which give infinities and NaN as C does where Python's own would raise."""

    intrinsics: ClassVar = {
        **{name: f"np.{'arc' + name[1:] if name[0] == 'a' else name}({{}})" for name in _IN_BOTH},
        **{name: f"np.{name}({{}})" for name in ("abs", "expm1", "floor", "log1p", "power")},
        **{name: f"special.{name}({{}})" for name in ("erf", "erfc", "gamma")},
        "log_gamma": "special.gammaln({})",
    }
    words: ClassVar = {"inf": "np.inf", "nan": "np.nan", "!": "not ", "&&": "and", "||": "or"}
    statements: ClassVar = {
        "number": "{}",
        "assign": "{} = {}",
        "return": "return {}",
        "last": "return {}",
        "if": "if {}:",
        "end if": "",
        "while": "while {}:",
        "end while": "",
    }

    def file(self, heading: Sequence[str], functions: Sequence[ast.FunctionDef]) -> str:
        lines = []
        for function in functions:
            name, listed = function.name + "_at" * (function is functions[-1]), ", ".join(_names(function)[0])
            lines += ["", "", *_comment("#", [ast.get_docstring(function) or ""]), f"def {name}({listed}):"]
            lines += [_wrapped(line, " \\") for line in self._body(function.body, 1) if line.strip()]
        imports = ["import numpy as np", *["from scipy import special"] * ("special." in "".join(lines))]
        arrays = ", ".join(f"np.asarray({parameter}, np.float64)" for parameter in _names(function)[0])
        lines += [
            *(
                "",
                "",
                "# The same for numbers or arrays, which are broadcast.",
                f"def {function.name}({listed}):",
            ),
            _wrapped(f"    points = np.broadcast({arrays})", ""),
            '    with np.errstate(all="ignore"):',
            f"        return np.reshape([{name}(*point) for point in points], points.shape)[()]",
        ]
        return "\n".join([*_comment("#", heading), "", *imports, *lines, ""])


LANGUAGES: Mapping[str, Language] = {"c": C(), "fortran": Fortran(), "python": Python()}


def _names(function: ast.FunctionDef) -> tuple[list[str], list[str]]:
    """The parameters, and the local variables."""
    names = (node for node in ast.walk(function) if isinstance(node, ast.Name))
    variables = dict.fromkeys(name.id for name in names if isinstance(name.ctx, ast.Store))
    return [argument.arg for argument in function.args.args], list(variables)


def _comment(mark: str, lines: Sequence[str]) -> list[str]:
    return [f"{mark} {part}".rstrip() for line in lines for part in textwrap.wrap(line, _WIDTH - 3) or [""]]


def _wrapped(line: str, continuation: str) -> str:
    indent = " " * (len(line) - len(line.lstrip()) + 8)
    parts = textwrap.wrap(
        line, _WIDTH - 2, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return f"{continuation}\n".join(parts)
