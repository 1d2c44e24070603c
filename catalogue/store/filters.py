"""A filter on arrays, expressed as SQL conditions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sqlalchemy as sa

from catalogue.limits import MAX_ORDER
from catalogue.maths.arrays import symmetry
from catalogue.maths.arrays.metrics import PEAK_COLUMNS
from catalogue.maths.constructions.methods import IMPORTED, LEMPEL, method_named
from catalogue.maths.constructions.recipes import Recipe
from catalogue.maths.fields.sizes import fed_orders
from catalogue.store import schema

Condition = sa.ColumnElement[bool]

_c, _m, _f = schema.costas_class.c, schema.class_member.c, schema.further_construction.c
_COMMON = {"W1exp", "W1log", "G2", LEMPEL}

IS_MEMBER = sa.and_(_m.symmetry == _c.symmetry, _m.turn == _c.turn)
MEMBER_HOP = sa.case((_m.orientation < symmetry.TRANSPOSE, _c.hop), else_=_c.transposed_hop)


@dataclass(frozen=True)
class SqlFilter:
    """The conditions of a filter as plain values.

    The public `Filter` adds checks and describes them.
    """

    order: int | tuple[int, int] | None = None
    q: int | Iterable[int] = ()
    method: str | Sequence[str] = ()
    max_hop: int | None = None
    symmetric: bool | None = None
    relation: str | None = None
    min_peak: int | None = None
    max_peak: int | None = None
    imported: bool | None = None
    source: str | None = None

    @property
    def orders(self) -> tuple[int, int]:
        """The first and the last order asked for."""
        if isinstance(self.order, tuple):
            return self.order
        return (1, MAX_ORDER) if self.order is None else (self.order, self.order)

    @property
    def sizes(self) -> list[int]:
        """The field sizes that the filter asks for."""
        return [self.q] if isinstance(self.q, int) else list(self.q)

    @cached_property
    def methods(self) -> set[str]:
        """The methods that the filter asks for, in their standard spelling."""
        names = [self.method] if isinstance(self.method, str) else self.method
        return {method_named(name, LEMPEL, IMPORTED) for name in names}

    @cached_property
    def peak(self) -> sa.ColumnElement[Any] | None:
        """The SQL for a member's peak against its image under `relation`."""
        if self.relation is None:
            return None
        relation = symmetry.relation_named(self.relation)
        columns = {turn: _c[PEAK_COLUMNS[symmetry.measure_of(turn, relation)]] for turn in range(8)}
        return sa.case(columns, value=_m.orientation)

    @property
    def is_about_constructions(self) -> bool:
        """Whether only constructed arrays can pass."""
        by_method = bool(self.methods) and IMPORTED not in self.methods
        return self.imported is False or bool(self.sizes) or by_method

    @property
    def names_constructions(self) -> bool:
        """Whether the filter names a method or a field. Only stored fields can answer that."""
        return bool(self.sizes or self.methods - {IMPORTED})

    @property
    def needs_fields(self) -> bool:
        """Whether a stored array could fail the filter only because its field is not stored."""
        return self.names_constructions or self.imported is False

    @property
    def tells_flips_apart(self) -> bool:
        """Whether an array may pass while one of its flips does not."""
        return bool(self.methods or self.relation)

    @property
    def conditions(self) -> dict[str, Any]:
        """The conditions other than the orders, as a dictionary by parameter name."""
        asked: dict[str, Any] = {
            "q": self.sizes or None,
            "method": sorted(self.methods) or None,
            "max_hop": self.max_hop,
            "symmetric": self.symmetric,
        }
        if self.relation is not None and (self.min_peak, self.max_peak) != (None, None):
            relation = symmetry.NAMES[symmetry.relation_named(self.relation)]
            asked |= {"relation": relation, "min_peak": self.min_peak, "max_peak": self.max_peak}
        asked |= {"imported": self.imported, "source": self.source}
        return {name: value for name, value in asked.items() if value is not None}

    @property
    def narrows(self) -> bool:
        """Whether the filter has any condition other than the orders."""
        return bool(self.conditions)

    def can_match(self, n: int, min_hop: int) -> bool:
        """Return False if no array of order n can pass, given the order's smallest hop."""
        first, last = self.orders
        return (
            first <= n <= last
            and (self.max_hop is None or min_hop <= self.max_hop)
            and (not self.sizes or any(n in fed_orders(q) for q in self.sizes))
        )

    def asks_for(self, recipe: Recipe) -> bool:
        """Whether a construction matches the filter's fields and methods."""
        names = {recipe.method, LEMPEL} if recipe.is_lempel else {recipe.method}
        return recipe.q in (self.sizes or [recipe.q]) and bool(names & (self.methods or names))

    @cached_property
    def _first_is_rare(self) -> Condition | None:
        """The condition on a class's simplest method, if the index of rare methods can serve it."""
        methods = {IMPORTED} if self.imported else self.methods
        if not methods or methods & _COMMON:
            return None
        return sa.and_(sa.text(schema.IS_RARE), _c.method.in_(sorted(methods)))

    def possible_orders(self) -> sa.CompoundSelect[Any] | None:
        """Return a query for the orders that have the filter's methods, or None if that is slow."""
        if self._first_is_rare is None:
            return None
        later = _c.label.in_(sa.select(_f.class_label))
        return sa.union(*(sa.select(_c.n).where(has) for has in (self._first_is_rare, later)))

    def in_order(self, n: int, by_label: bool = False) -> Condition:
        """Return the condition that a class has order n, in the form that uses the best index."""
        of_order = sa.select(_c.label).where(_c.n == n).correlate(None)
        if self.symmetric or self.methods == {LEMPEL}:
            return _c.label.in_(of_order.where(sa.text(schema.IS_SYMMETRIC)))
        if self._first_is_rare is not None:
            first = of_order.where(self._first_is_rare)
            label = _f.class_label
            later = sa.select(label).where(label > f"C{n}-", label < f"C{n}.")
            return _c.label.in_(sa.union_all(first, later))
        return sa.and_(_c.label > f"C{n}-", _c.label < f"C{n}.") if by_label else _c.n == n

    def on_classes(self) -> list[Condition]:
        """Return the conditions on a class, other than its order."""
        conditions: list[Condition] = []
        if self.max_hop is not None:
            conditions.append(_c.min_hop <= self.max_hop)
        if self.symmetric is not None:
            conditions.append(_c.symmetry != 0 if self.symmetric else _c.symmetry == 0)
        if self.imported is not None:
            conditions.append(_c.method == IMPORTED if self.imported else _c.method != IMPORTED)
        if self.source is not None:
            held = schema.class_source.c
            conditions.append(
                sa.exists().where(held.source == self.source, held.class_label == _c.label)
            )
        if self.sizes and not self.methods:
            conditions.append(self._built_by(set()))
        return conditions

    def on_members(self) -> list[Condition]:
        """Return the further conditions on each member of a class."""
        conditions: list[Condition] = []
        if self.max_hop is not None:
            conditions.append(self.max_hop >= MEMBER_HOP)
        if self.peak is not None and self.min_peak is not None:
            conditions.append(self.peak >= self.min_peak)
        if self.peak is not None and self.max_peak is not None:
            conditions.append(self.peak <= self.max_peak)
        if self.methods:
            # W1exp is the simplest method, so it is always in the class's own row.
            welch = sa.and_(_c.method == "W1exp", *self._in_field(_c.q))
            special = {
                "W1exp": welch & (_m.transform < symmetry.TRANSPOSE),
                "W1log": welch & ((_m.transform >= symmetry.TRANSPOSE) | (_c.symmetry != 0)),
                LEMPEL: _c.is_lempel & _m.can_be_lempel & self._built_by({"G2"}),
            }
            choices: list[Condition] = [
                special[name] for name in sorted(special.keys() & self.methods)
            ]
            if plain := self.methods.difference(special):
                choices.append(self._built_by(plain))
            conditions.append(sa.or_(*choices))
        return conditions

    def _in_field(self, column: sa.ColumnElement[int]) -> list[Condition]:
        return [column.in_(self.sizes)] if self.sizes else []

    def _built_by(self, methods: set[str]) -> Condition:
        first, further = (
            [*self._in_field(row.q), *([row.method.in_(sorted(methods))] if methods else [])]
            for row in (_c, _f)
        )
        return sa.and_(*first) | _c.label.in_(sa.select(_f.class_label).where(*further))


EVERYTHING = SqlFilter()
