"""Recipes: arrays named by their construction, such as `W1exp:p=11,g=2,c=0`."""

import re
from collections.abc import Iterable
from functools import cache
from math import gcd
from typing import NamedTuple

from catalogue.errors import InputError
from catalogue.limits import check_range
from catalogue.maths.arrays import symmetry
from catalogue.maths.constructions.methods import LEMPEL, METHOD, RANK, method_named
from catalogue.maths.fields.sizes import check_field_size

_ATTRIBUTE = {"p": "q", "g": "a", "c": "b", "left": "x", "cols": "x", "top": "y", "rows": "y"}


class Recipe(NamedTuple):
    """A construction and its parameters.

    In the Welch family, (a, b) stand for (g, c). In the Golomb family they are the exponents of the
    two primitive elements. (x, y) are the columns and rows that a trimming cuts from the left and
    the top, or that Rickard's rules rotate by. The symmetry `then` is applied last.
    """

    method: str
    q: int
    n: int
    a: int
    b: int
    x: int = 0
    y: int = 0
    then: int = 0
    poly: str | None = None

    def __str__(self) -> str:
        text = _form_of(self.method).format(self)
        if self.poly:
            text += f",poly={self.poly}"
        if self.then:
            text += f",then={symmetry.NAMES[self.then]}"
        return text

    @property
    def rank(self) -> tuple[int, ...]:
        """A key that sorts the simplest construction first."""
        return RANK[self.method], self.q, self.a, self.b, self.x, self.y

    @property
    def is_lempel(self) -> bool:
        return self.method == "G2" and self.a == self.b

    def turned(self, turn: int) -> "Recipe":
        """Return the recipe of this array's image.

        For a primary method, only the parameters change.

        >>> print(recipe("W1exp", 11, 2, 0).turned(symmetry.ANTITRANSPOSE))
        W1log:p=11,g=6,c=6
        """
        turn = symmetry.compose(turn, self.then)
        if METHOD[self.method].kind != "primary":
            return self._replace(then=turn)
        period, a, b = self.q - 1, self.a, self.b
        if self.method == "G2":
            a, b = (b, a) if turn & symmetry.TRANSPOSE else (a, b)
            a = period - a if turn & symmetry.HORIZONTAL else a
            b = period - b if turn & symmetry.VERTICAL else b
            return Recipe("G2", self.q, self.n, a, b, poly=self.poly)
        if self.method == "W1log":
            turn = symmetry.compose(turn, symmetry.TRANSPOSE)
        logarithmic = turn & symmetry.TRANSPOSE
        flips = symmetry.compose(logarithmic, turn)
        if flips & symmetry.HORIZONTAL:
            a, b = pow(a, -1, self.q), 1 - b
        if flips & symmetry.VERTICAL:
            b += period // 2
        return Recipe("W1log" if logarithmic else "W1exp", self.q, self.n, a, b % period)


class Construction(NamedTuple):
    """One construction of a class. The symmetry `turn` takes its array to the canonical member."""

    recipe: Recipe
    turn: int

    def recipes_of(self, class_symmetry: int, orientation: int) -> list[Recipe]:
        """Return one member's recipes. There are two if it is both a W1exp and a W1log array."""
        by_method: dict[str, Recipe] = {}
        for turn in _turns_to_member(self.turn, class_symmetry, orientation):
            turned = self.recipe.turned(turn)
            by_method.setdefault(turned.method, turned)
        return list(by_method.values())


@cache
def _turns_to_member(to_canonical: int, class_symmetry: int, orientation: int) -> list[int]:
    """The symmetries that take an array to one member of its class."""
    back = symmetry.inverse(to_canonical)
    return [
        turn
        for turn in range(8)
        if symmetry.member_of(class_symmetry, symmetry.compose(turn, back)) == orientation
    ]


@cache
def _form_of(name: str) -> str:
    """Return the format string for a method's recipes.

    >>> _form_of("G4*")
    'G4star:q={0.q},a={0.a},b={0.b}'
    """
    method = METHOD[name]
    parts = (f"{key}={{0.{_ATTRIBUTE.get(key, key)}}}" for key in method.keys)
    return f"{method.keyword}:{','.join(parts)}"


def recipe(method: str, q: int, a: int, b: int, x: int = 0, y: int = 0) -> Recipe:
    """The recipe of a method whose order follows from q."""
    deficit, (left, top) = METHOD[method].deficit, METHOD[method].window
    assert deficit is not None
    return Recipe(method, q, q - deficit, a, b, left + x, top + y)


def distinct_ways(ways: Iterable[Construction]) -> list[Construction]:
    """Return the constructions of one class that are stored, the simplest first.

    For each method and field, the one with the least parameters is kept. An unnamed chain of
    trimmings is dropped if a named trimming of the same family and field gives the class.
    """
    kept: dict[tuple[str, int], Construction] = {}
    trimmed = set()
    for way in sorted(ways, key=lambda way: way.recipe.rank):
        method, q = METHOD[way.recipe.method], way.recipe.q
        if method.deficit is not None or (method.family, q) not in trimmed:
            kept.setdefault((method.name, q), way)
        if method.kind == "trimmed":
            trimmed.add((method.family, q))
    return list(kept.values())


def looks_like_recipe(text: str) -> bool:
    """Whether the text is meant as a recipe, well formed or not."""
    return re.match(r"\s*[A-Za-z][\w*-]*\s*:\s*([A-Za-z]+\s*=|$)", text) is not None


def parse_recipe(text: str) -> Recipe:
    """Read a recipe and check its parameters. `c` may be left out, and Lempel's `a`.

    >>> print(parse_recipe("lempel: q=32, poly=x^5 + x^3 + 1"))
    G2:q=32,a=1,b=1,poly=x^5+x^3+1
    """
    head, _, tail = "".join(text.split()).partition(":")
    name = method_named(head, LEMPEL)
    given: dict[str, str] = {}
    for part in filter(None, tail.lower().split(",")):
        key, _, value = part.partition("=")
        if key in given:
            raise InputError(f"{key} is given twice in {text!r}")
        given[key] = value
    if name == LEMPEL:
        exponent = given.setdefault("a", "1")
        if given.setdefault("b", exponent) != exponent:
            raise InputError(f"a Lempel array has a = b, unlike {text!r}: use G2")
    method = METHOD["G2" if name == LEMPEL else name]
    then = symmetry.relation_named(given.pop("then")) if "then" in given else 0
    poly = given.pop("poly", None) if method.family == "golomb" else None
    if method.family == "welch":
        given.setdefault("c", "0")
    if set(given) != set(method.keys):
        form = ",".join(f"{key}=..." for key in method.keys)
        raise InputError(f"{text!r} has the wrong parameters: write {method.keyword}:{form}")
    numbers = dict(zip("xy", method.window, strict=True))
    for key, value in given.items():
        if not re.fullmatch(r"-?[0-9]{1,30}", value):
            raise InputError(f"{key} must be a whole number, not {value!r}")
        numbers[_ATTRIBUTE.get(key, key)] = int(value)
    n = numbers["n"] if method.deficit is None else numbers["q"] - method.deficit
    q, a, b, x, y = (numbers[key] for key in "qabxy")
    return _checked(Recipe(method.name, q, n, a, b, x, y, then, poly))


def _checked(read: Recipe) -> Recipe:
    method, q = METHOD[read.method], read.q
    _, m = check_field_size(q)
    if read.n < 1:
        raise InputError(f"{read} has no dots: it needs a larger field")
    if method.family == "welch":
        if m > 1:
            raise InputError(f"{method.name} needs a prime p, and {q} is not prime")
        roots = (g for g in range(1, q) if _is_primitive_root(g, q))
        if not (0 < read.a < q and _is_primitive_root(read.a, q)):
            raise InputError(
                f"g={read.a} is not a primitive root of {q}: the least is {next(roots)}"
            )
        bounds = [("c", read.b, q - 2)]
    else:
        for key, exponent in (("a", read.a), ("b", read.b)):
            if not (0 < exponent < q and gcd(exponent, q - 1) == 1):
                raise InputError(
                    f"{key}={exponent} does not give a primitive element of GF({q}): "
                    f"it must be positive, below {q - 1} and coprime to it"
                )
        bounds = []
    for key in set(method.extras) - {"n"}:
        room = q - (1 if method.family == "welch" else 2) - read.n
        top = read.n - 1 if method.kind == "added" else room
        bounds.append((key, getattr(read, _ATTRIBUTE[key]), top))
    if method.deficit is None:
        check_range("n", read.n, 1, max(1, q - (2 if method.family == "welch" else 3)))
    for key, value, top in sorted(bounds):
        if not 0 <= value <= top:
            raise InputError(f"{key} must be from 0 to {top} in {read}")
    return read


def _is_primitive_root(g: int, p: int) -> bool:
    return all(pow(g, (p - 1) // d, p) != 1 for d in range(2, p) if (p - 1) % d == 0)
