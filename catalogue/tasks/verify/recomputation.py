"""Computing classes again from the definitions, with none of the compiled kernels."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np
import sqlalchemy as sa

from catalogue.batching import batched
from catalogue.errors import CatalogueError
from catalogue.maths.arrays.correlations import peak_by_strips
from catalogue.maths.arrays.definitions import Ints, costas_fault, max_hop, permutation_fault
from catalogue.maths.arrays.labels import DIGEST_BITS, array_label, place
from catalogue.maths.arrays.metrics import metrics_by_definition
from catalogue.maths.arrays.symmetry import SIZES, image
from catalogue.maths.constructions.recognise import constructions_of
from catalogue.maths.constructions.rules import construct, construct_checked
from catalogue.maths.fields.lempel import one_minus
from catalogue.maths.fields.tables import Field, finite_field
from catalogue.reporting import Reporter
from catalogue.store import audit
from catalogue.store.classes import StoredClass, fetch_classes
from catalogue.tasks.rows.stored_arrays import canonical_member, member_correlations
from catalogue.tasks.running.pool import job_count, local_pool
from catalogue.tasks.verify.checks import Checks

_EXTRAS = "stored permutations and further recipes fit their labels"
_WAYS = "small orders have all their constructions"
_LAST_OVERLAP = 7
_LABEL = "sample: a Costas array with this label"
_METRICS = "sample: hops, peaks and origin values"
_ANTIREFLECTIVE = "sample: W1exp has f(i) + f(i+n/2) = n+1"
_DECIMATION = "sample: decimated G2 solves a^i + b^f(i) = 1"
_PAIRS = "sample: arrays of two classes have peak >= 2 (n > 3)"
_VIEWS = "sample: the views give the same"
_VIEWS_CHECKED = 100
_BATCH = 50
_CLASSES_WORTH_WORKERS = 1000
# The errors that building an array from a damaged recipe can raise.
_DAMAGE = (CatalogueError, LookupError, ValueError, TypeError)

Finding = tuple[str, bool, str]


def _member(stored: StoredClass, fields: Mapping[int, Field]) -> Ints | None:
    """Return the canonical member, or None unless the label and all constructions agree on it."""
    try:
        least = canonical_member(stored, fields)
        built = [
            image(construct_checked(fields[way.recipe.q], way.recipe), way.turn)
            for way in stored.ways
        ]
    except _DAMAGE:
        return None
    if permutation_fault(least.tolist()) or not all(np.array_equal(f, least) for f in built):
        return None
    return least if place(least).label == array_label(stored.label, 0) else None


def check_extras(checks: Checks, connection: sa.Connection, fields: Mapping[int, Field]) -> None:
    """Check every class that has rows in a second table, which its checksum does not cover."""
    checks.count(_EXTRAS)
    for batch in batched(audit.labels_with_extras(connection), _BATCH):
        found = fetch_classes(connection, batch)
        for label in batch:
            checks.record(
                _EXTRAS, label in found and _member(found[label], fields) is not None, label
            )


def check_small_orders(
    checks: Checks, connection: sa.Connection, fields: Mapping[int, Field]
) -> None:
    """Check that each small class has every construction that `identify` finds for it."""
    checks.count(_WAYS)
    labels = audit.labels_up_to(connection, _LAST_OVERLAP)
    for label, stored in fetch_classes(connection, labels).items():
        least = _member(stored, fields)
        ways = [] if least is None else constructions_of(least)
        expected = [way for way in ways if way.recipe.q in fields]
        checks.record(_WAYS, least is not None and stored.ways == expected, label)


def recompute(batch: list[StoredClass]) -> list[Finding]:
    """Return the outcome of each check on each of these classes. This may run in a worker."""
    outcomes = []
    previous: Ints | None = None
    for stored in batch:
        try:
            fields = {way.recipe.q: finite_field(way.recipe.q) for way in stored.ways}
        except _DAMAGE:
            fields = {}
        least, n = _member(stored, fields), stored.n
        found = [(_LABEL, least is not None and not costas_fault(least))]
        if least is not None:
            found.append((_METRICS, metrics_by_definition(least) == stored.metrics))
            for recipe, _ in stored.ways:
                field = fields[recipe.q]
                f = construct(field, recipe)
                if recipe.method == "W1exp" and n > 1:
                    found.append(
                        (_ANTIREFLECTIVE, bool(np.all(f[: n // 2] + f[n // 2 :] == n + 1)))
                    )
                if recipe.method == "G2":
                    left = field.powers[recipe.a * np.arange(1, n + 1) % field.period].tolist()
                    right = field.powers[recipe.b * f % field.period].tolist()
                    found.append((_DECIMATION, right == [one_minus(x, field.p) for x in left]))
            if previous is not None and len(previous) == n > 3:
                found.append((_PAIRS, peak_by_strips(previous, least) >= 2))
            previous = least
        outcomes += [(name, holds, stored.label) for name, holds in found]
    return outcomes


def check_sample(
    checks: Checks,
    connection: sa.Connection,
    fields: Mapping[int, Field],
    sizes: Mapping[int, int],
    sample: int | None,
    seed: int,
    jobs: int | None,
    reporter: Reporter,
) -> None:
    """Recompute `sample` classes, spread over the orders; all of them if it is None."""
    for name in (_LABEL, _METRICS, _ANTIREFLECTIVE, _DECIMATION, _PAIRS, _VIEWS):
        checks.count(name)
    chance = random.Random(seed)
    shares = _shares(sizes, sample, chance)
    labels = (
        label
        for n, share in sorted(shares.items())
        for label in audit.labels_of_order(connection, n, chance.getrandbits(DIGEST_BITS), share)
    )
    total, done = shares.total(), 0

    def batches() -> Iterator[list[StoredClass]]:
        for batch in batched(labels, _BATCH):
            found = fetch_classes(connection, batch)
            classes = [found[label] for label in sorted(found)]
            for stored in classes:
                if chance.random() * total < _VIEWS_CHECKED:
                    _check_views(checks, connection, stored, fields, chance)
            yield classes

    with local_pool(job_count(jobs, total >= _CLASSES_WORTH_WORKERS)) as mapper:
        for outcomes in mapper(recompute, batches()):
            for name, holds, label in outcomes:
                checks.record(name, holds, label)
                done += name == _LABEL
            reporter.progress("Recomputing classes", done, total)


def _shares(sizes: Mapping[int, int], sample: int | None, chance: random.Random) -> Counter[int]:
    """Decide how many classes to sample from each order.

    Orders get two classes at a time. So small orders are included, and pairs can be compared.
    """
    if sample is None or sample >= sum(sizes.values()):
        return Counter(sizes)
    shares: Counter[int] = Counter()
    orders = chance.sample(sorted(sizes), len(sizes))
    while sample:
        for n in orders:
            share = max(0, min(2, sample, sizes[n] - shares[n]))
            shares[n] += share
            sample -= share
    return +shares


def _check_views(
    checks: Checks,
    connection: sa.Connection,
    stored: StoredClass,
    fields: Mapping[int, Field],
    chance: random.Random,
) -> None:
    if (least := _member(stored, fields)) is not None and stored.symmetry in range(len(SIZES)):
        orientation = chance.randrange(SIZES[stored.symmetry])
        f, label = image(least, orientation), array_label(stored.label, orientation)
        pairs = [
            (c.relation, c.peak, c.at_origin) for c in member_correlations(stored, orientation)
        ]
        expected = dict(enumerate(f.tolist(), 1)), [(max_hop(f),)], sorted(pairs, key=repr)
        checks.record(_VIEWS, audit.from_views(connection, stored.label, label) == expected, label)
