"""Integrals, sums, products, limits and derivatives, and how far each reaches."""

import re
from dataclasses import replace

from .cursor import Cursor
from .lexer import Token
from .names import at_letter, bound_name
from .pieces import ATOM, ONE, SUM, Piece, binder, call, free_in, negated, product, quotient, total, variable

_SIDES = {r"\downarrow": "+", r"\uparrow": "-"}


def integral(cursor: Cursor) -> Piece:
    token, ends, named = cursor.take(), dict[str, Piece](), set[str]()
    while cursor.next.text in ("_", "^") and cursor.next.text not in ends:
        sign = cursor.take().text
        if sign == "_" and (
            cursor.accept("{", r"\mathbb", "{", "R", "}", "}") or cursor.accept(r"\mathbb", "{", "R", "}")
        ):
            ends = {"_": negated(Piece("oo")), "^": Piece("oo")}
        elif cursor.next.text == "{" and cursor.ahead(2).text == "==":
            cursor.take()
            named.add(bound_name(cursor))
            cursor.take()
            with cursor.enclosed():
                ends[sign] = cursor.terms()
            cursor.expect("}")
        else:
            ends[sign] = cursor.argument()
    if len(ends) == 1:
        raise cursor.error("an integral needs both limits, or neither", token)
    _open_braces(cursor)
    # A differential in an earlier numerator belongs to an earlier integral.
    earlier, cursor.differentials, inner = cursor.differentials, [], len(cursor.integrated)
    cursor.integrals += 1
    is_leading = cursor.at_differential()
    body = ONE if is_leading else cursor.terms()
    if not cursor.differentials and not cursor.at_differential():
        raise (
            cursor.error("this integral lacks its differential, such as dx", token)
            if _at_end(cursor)
            else cursor.unexpected()
        )
    name = cursor.differentials.pop(0) if cursor.differentials else _differential(cursor)
    cursor.integrals -= 1
    is_law = name in ("F", "G", "P", "Q") and name not in body.free and body.free
    if name in cursor.known.functions or is_law:
        raise cursor.error(
            f"an integral is read only with respect to a variable; write d{name} as a density", token
        )
    if named - {name}:
        raise cursor.error(f"these limits are not those of {name}", token)
    cursor.differentials = earlier + cursor.differentials
    cursor.integrated.append(name)
    if is_leading and cursor.accept("/"):
        body = quotient(ONE, cursor.factor())
        if cursor.at_factor():
            raise cursor.ambiguous("a further factor", "more of the divisor")
    elif is_leading and cursor.at_factor():
        body = _term(cursor)
    found = binder("integral", body, name, *(ends[sign] for sign in "_^" if ends))
    if not ends:
        return replace(found, free=found.free | {name})
    return replace(found, bound=frozenset([name] * is_leading), over=frozenset(cursor.integrated[inner:]))


def _open_braces(cursor: Cursor) -> None:
    """MathType puts the integrand and its differential in braces."""
    end = cursor.after_group(cursor.place)
    tail = " ".join(token.text for token in cursor.tokens[max(cursor.place, end - 8) : end])
    is_whole = cursor.next.text == "{" and cursor.tokens[end].text not in ("^", "_")
    if is_whole and re.search(r" d [A-Za-z]+( _ (\w+|\{ \w+ \}))?( ')? \}$", tail):
        del cursor.tokens[end - 1], cursor.tokens[cursor.place]


def _at_end(cursor: Cursor) -> bool:
    return cursor.next.text in ("", "==", "<", ">", "<=", ">=", "~", ")", "}", "]")


def _differential(cursor: Cursor) -> str:
    cursor.take()
    token, name = cursor.next, bound_name(cursor)
    if name == "e" and name not in cursor.declared:
        raise cursor.ambiguous("a variable, which needs a condition", "the constant e", token)
    if cursor.next.text == "^" or (cursor.next.text, cursor.ahead(2).text) == ("(", ")"):
        raise cursor.error("an integral is read only with respect to a variable", token)
    return name


def _term(cursor: Cursor) -> Piece:
    return negated(product(cursor.factors())) if cursor.accept("-") else product(cursor.factors())


def series(cursor: Cursor) -> Piece:
    """A sum or product reaches to the end of its term."""
    token = cursor.take()
    word = "sum" if token.text == r"\sum" else "product"
    last = _last_index(cursor)
    lacking = rf"a {word} needs its index and both limits, as in {token.text}_{{k=1}}^{{n}}"
    if not cursor.accept("_", "{"):
        raise cursor.error(lacking, token)
    has_braces = cursor.accept("{")
    with cursor.enclosed():
        if at_letter(cursor) and _holds(cursor, "==", ">=", ">"):
            name, sign = bound_name(cursor), cursor.take().text
            if sign not in ("==", ">=", ">"):
                raise cursor.error(lacking, token)
            last = last or (Piece("oo") if sign != "==" else None)
            first = _first_whole(cursor, sign)
        else:
            first = cursor.terms()
            if not cursor.accept("<=") or last:
                raise cursor.error(lacking, token)
            name = bound_name(cursor)
            if cursor.accept("<"):
                last = total([("+", call("ceil", cursor.terms())), ("-", ONE)])
            else:
                cursor.expect("<=")
                last = cursor.terms()
    for _ in range(1 + has_braces):
        cursor.expect("}")
    if not (last := _last_index(cursor) or last):
        raise cursor.error(lacking, token)
    cursor.seen |= last.free | first.free
    cursor.indices.append(name)
    factors = [("", _term(cursor))] if cursor.next.text == "-" else cursor.factors()
    cursor.indices.pop()
    # A factor without the index may stand inside a sum or outside it, but in a product that matters.
    used = [place for place, (_, part) in enumerate(factors, 1) if _varies(cursor, part, name)]
    outside = factors[used[-1] :] if word == "product" and used else []
    if outside and outside[0][1].form != "operator":
        raise cursor.ambiguous(f"a product that takes in {outside[0][1]}", "one that ends before it", token)
    found = binder(word, product(factors[: len(factors) - len(outside)]), name, first, last)
    return replace(product([("", found), *outside]), bound=frozenset([name]), form="operator")


def _first_whole(cursor: Cursor, sign: str) -> Piece:
    bound = cursor.terms()
    if sign != ">":
        return bound
    is_whole = bound.text.isdecimal() and len(bound.text) < 9
    return Piece(str(int(bound.text) + 1)) if is_whole else total([("+", call("floor", bound)), ("+", ONE)])


def _last_index(cursor: Cursor) -> Piece | None:
    """There [n/2] is a whole part."""
    if not cursor.accept("^"):
        return None
    is_whole = cursor.next.text == "{" and cursor.ahead(1).text == "["
    is_whole = is_whole and cursor.after_group(cursor.place + 1) + 1 == cursor.after_group(cursor.place)
    return call("floor", cursor.argument()) if is_whole else cursor.argument()


def _holds(cursor: Cursor, *signs: str) -> bool:
    """Whether one of the signs stands before the brace that is open closes."""
    inside = cursor.tokens[cursor.place : cursor.after_group(cursor.place - 1)]
    return any(token.text in signs for token in inside)


def _varies(cursor: Cursor, part: Piece, name: str) -> bool:
    return name in part.free or bool(part.free & cursor.known.defined)


def limit(cursor: Cursor) -> Piece:
    token = cursor.take()
    if not cursor.accept("_", "{"):
        raise cursor.error(r"a limit needs its variable, as in \lim_{x \to 0}", token)
    name, point, side = approach(cursor)
    cursor.expect("}")
    cursor.indices.append(name)
    body = _term(cursor)
    cursor.indices.pop()
    found = binder(
        "limit", body, name, replace(point, text=point.within(ATOM, True) + side) if side else point
    )
    return replace(found, bound=frozenset([name]))


def approach(cursor: Cursor) -> tuple[str, Piece, str]:
    """The variable, the point and the side of x \\to 0^+."""
    name = bound_name(cursor)
    side = _SIDES.get(cursor.next.text, "")
    cursor.expect(cursor.next.text if side else r"\to")
    end = cursor.place
    while cursor.tokens[end].text not in ("}", ")", ",", ""):
        end = cursor.after_group(end)
    before = "".join(token.text for token in cursor.tokens[max(cursor.place, end - 4) : end])
    # Some write 1 - 0 for 1 from below, and +0 for 0 from above.
    if ending := re.search(r"[_^]\{([-+])\}$|[_^]?([-+])$|(?<![_^])([-+])0$", before):
        side, start = "".join(ending.groups("")), end - len(ending[0])
        del cursor.tokens[start : end - (start == cursor.place and ending[0][-1] == "0")]
    with cursor.enclosed():
        return name, cursor.terms(), side


def fraction(cursor: Cursor) -> Piece:
    token = cursor.take()
    if _at_derivative(cursor):
        return _derivative(cursor, token)
    _refuse_other_derivative(cursor, token)
    if not (cursor.integrals and cursor.accept("{")):
        if cursor.at_differential() and cursor.next.kind != "letter":
            raise cursor.unexpected()
        return quotient(cursor.argument(), cursor.argument())
    # The numerator may end with the differentials.
    outer, cursor.bars = cursor.bars, 0
    top = ONE if cursor.at_differential() else cursor.terms()
    while cursor.at_differential() and top.level > SUM:
        cursor.differentials.append(_differential(cursor))
    cursor.expect("}")
    cursor.bars = outer
    return quotient(top, cursor.argument())


def _at_derivative(cursor: Cursor) -> bool:
    top = cursor.ahead(cursor.next.text == "{")
    below = cursor.after_group(cursor.place)
    opening, d, name = (cursor.ahead(below - cursor.place + count) for count in range(3))
    is_name = name.kind in ("letter", "word") or name.text in (r"\bar", r"\hat", r"\tilde")
    return top.text in ("d", r"\partial") and opening.text == "{" and d.text == top.text and is_name


def _refuse_other_derivative(cursor: Cursor, token: Token) -> None:
    """The d of d ln x over d ln y would cancel, and so would the delta of a small change."""
    top, bottom = (
        [*cursor.tokens[place : place + 3], *[cursor.tokens[-1]] * 3]
        for place in (cursor.place, cursor.after_group(cursor.place))
    )
    d = top[1].text
    is_alone = bool({top[2].text, bottom[2].text} & {*"_+-*/}"}) or bottom[2].text == "^"
    if d in ("d", "delta") and bottom[1].text == d and top[0].text == bottom[0].text == "{" and not is_alone:
        raise cursor.ambiguous("a derivative, which is read only in one variable", "a quotient", token)


def _derivative(cursor: Cursor, token: Token) -> Piece:
    has_braces = cursor.accept("{")
    d = cursor.take().text
    order = cursor.argument() if has_braces and cursor.accept("^") else ONE
    body = None
    if has_braces and not cursor.accept("}"):
        with cursor.enclosed():
            body = product(cursor.factors())
        cursor.expect("}")
    cursor.expect("{")
    steps = []
    while cursor.accept(d):
        steps.append((bound_name(cursor), cursor.argument() if cursor.accept("^") else ONE))
    cursor.expect("}")
    counts = [count.text for _, count in steps]
    if order.text != (
        str(sum(map(int, counts)))
        if all(c.isdecimal() and len(c) < 4 for c in counts)
        else " + ".join(counts)
    ):
        raise cursor.error("the orders above and below the line differ", token)
    names = {name for name, _ in steps}
    factors = [("", body)] if body else cursor.factors()
    first, rest = factors[0][1], factors[1:]
    is_set_apart = first.form == "group" or any(sign == "*" or part.form == "operator" for sign, part in rest)
    if is_set_apart and any(_varies(cursor, part, name) for _, part in rest for name in names):
        raise cursor.ambiguous(f"the derivative of {first} alone", "that of the whole product", token)
    found = product(factors)
    if not any(_varies(cursor, found, name) for name in names) and found.free:
        name = steps[0][0]
        raise cursor.error(f"{found.text[:40]} does not hold {name}; define it as a formula in {name}", token)
    for name, count in reversed(steps):
        variables = [variable(name), *[count] * (count is not ONE)]
        if count.free:
            variables = [Piece(f"({name}, {count})", ATOM, free_in(variables))]
        found = call("diff", found, *variables)
    return found.written_as("operator")


def evaluated(cursor: Cursor, body: Piece) -> Piece:
    """What follows a bar or a bracket, as in |_{x=0} or ]_0^1."""
    token, ends, name = cursor.next, dict[str, Piece](), ""
    while cursor.next.text in ("_", "^") and cursor.next.text not in ends:
        sign, braces = cursor.take().text, 0
        inside = cursor.tokens[cursor.place : cursor.after_group(cursor.place)]
        if all(each.text != "==" for each in inside):
            ends[sign] = cursor.argument()
            continue
        while cursor.accept("{"):
            braces += 1
        if name not in ("", name := bound_name(cursor)):
            raise cursor.error("the two ends name different variables", token)
        cursor.expect("==")
        with cursor.enclosed():
            ends[sign] = cursor.terms()
        for _ in range(braces):
            cursor.expect("}")
    if not name and len(ends) == 2 and len(body.free) == 1:
        (name,) = body.free
    if not name or "_" not in ends:
        raise cursor.error("name the variable that takes this value, as in |_{x=0}", token)
    values = [(sign, binder("at", body, name, ends[end])) for sign, end in ("+^", "-_") if end in ends]
    return (total(values) if len(values) == 2 else values[0][1]).written_as("operator")
