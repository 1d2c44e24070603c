"""Storing imported or searched classes, and merging them with those that are already stored."""

from itertools import groupby

import numpy as np
import sqlalchemy as sa

from catalogue.errors import LabelCollisionError
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.measuring.class_metrics import measure_arrays
from catalogue.store.classes import StoredClass, fetch_classes, save_classes
from catalogue.store.fields import StoredFields
from catalogue.store.sources import credit
from catalogue.tasks.rows.stored_arrays import canonical_member


def add_classes(
    connection: sa.Connection, fields: StoredFields, source: str, batch: dict[str, Ints]
) -> tuple[int, int]:
    """Store classes, given their canonical members by label.

    Return how many are new to the catalogue, and how many are new to the source.
    """
    known = fetch_classes(connection, batch)
    for label, stored in known.items():
        if not np.array_equal(canonical_member(stored, fields), batch[label]):
            raise LabelCollisionError(label)
    new = []
    for n, group in groupby(sorted(batch.keys() - known.keys()), lambda label: len(batch[label])):
        labels = list(group)
        _, _, metrics = measure_arrays(np.array([batch[label] for label in labels]))
        for label, row in zip(labels, metrics.tolist(), strict=True):
            new.append(StoredClass(label, n, tuple(row), [], False, batch[label]))
    save_classes(connection, new)
    return len(new), credit(connection, source, batch.keys())
