"""The plain methods that populating and ranking are compared with."""

import random
import time
from pathlib import Path

import numpy as np
from scipy import fft

import catalogue
from catalogue.maths.arrays.kernels import peaks
from catalogue.maths.arrays.symmetry import MEASURES, NAMES, image
from catalogue.maths.fields.sizes import field_sizes
from catalogue.maths.measuring.build_field import build_field
from catalogue.maths.ranking.far_sidelobes import far_sidelobe
from catalogue.store.database import Database
from catalogue.tasks.populate import turn_of
from catalogue.tasks.rows.storing_fields import store_field

_ORDERS_SAMPLED, _CLASSES_EACH = 100, 30


def direct_count_seconds(db: Path) -> float:
    """The processor time to count every class's six peaks by visiting all pairs of dots.

    Orders are sampled by their share of those pairs. The counts must equal the stored peaks.
    """
    pairs = {o.n: len(MEASURES) * o.classes * o.n**2 for o in catalogue.stats(db=db).orders}
    rates = []
    peaks(*np.ones((2, 1, 1), np.int16))  # compile before the clock starts
    for n in random.Random(0).choices(list(pairs), list(pairs.values()), k=_ORDERS_SAMPLED):
        chosen = list(
            catalogue.classes(catalogue.Filter(n), sort="label", limit=_CLASSES_EACH, db=db)
        )
        arrays = np.array([found.permutation for found in chosen], np.int16)
        images = np.array([image(f, relation) for f in arrays for relation in MEASURES])
        arrays = np.repeat(arrays, len(MEASURES), axis=0)
        started = time.process_time()
        counted = peaks(arrays, images)
        rates.append((time.process_time() - started) / (len(arrays) * n**2))
        stored = {
            c.relation: c.peak for c in catalogue.show(chosen[0].class_label, db=db).correlations
        }
        assert counted[: len(MEASURES)].tolist() == [stored[NAMES[m]] for m in MEASURES]
    return sum(pairs.values()) * sum(rates) / len(rates)


def loading_seconds(max_q: int, db: Path) -> float:
    """Measure the time to store fields that are already built."""
    fields = list(map(build_field, sorted(field_sizes(2, max_q), key=turn_of)))
    with Database(db).writing() as writer:
        started = time.perf_counter()
        for built in fields:
            with writer.transaction() as connection:
                store_field(connection, built)
    return time.perf_counter() - started


def fft_ranking_seconds(n: int, db: Path) -> float:
    """Estimate the processor time to rank an order by FFT, from a sample of 20 waveforms.

    One waveform stands for each group of four flips. The sample rate is four times the band, and
    making the samples is not counted.
    """
    seconds = []
    for array in catalogue.arrays(catalogue.Filter(n), sort="label", limit=20, db=db):
        x = catalogue.samples(array.permutation, 1, 4 * n)
        started = time.process_time()
        spectrum = fft.fft(x, fft.next_fast_len(2 * len(x)))
        far = np.abs(fft.ifft(spectrum * spectrum.conj())[4 * n : len(x)]).max() / len(x)
        seconds.append(time.process_time() - started)
        assert 0.9 < far / far_sidelobe(np.array(array.permutation)) < 1.05
    return catalogue.coverage(n, db=db).arrays / 4 * float(np.median(seconds))
