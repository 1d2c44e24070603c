"""Measuring, ranking and writing shaped pulses, and ranking for targets that move."""

import time
from pathlib import Path

import catalogue
from scripts.bench.measuring import MIB, Cost, heading, measure, report

_ROUNDS, _MEASURED = 3, 10


def shapes(db: Path) -> None:
    heading("Shaped pulses")
    for n, shape, most in ((498, "--weighting hamming", 3), (100, "--smoothing 2", 10)):
        best = "best", n, "--by", "sidelobe", "--db", db
        runs = [(measure(*best), measure(*best, *shape.split())) for _ in range(_ROUNDS)]
        plain, shaped = map(min, zip(*runs, strict=True))
        report(f"best {n} --by sidelobe {shape}", shaped.seconds, "s")
        report("  / the plain ranking", shaped.seconds / plain.seconds, "times", most=most)
        report("  its memory", shaped.memory / MIB, "MiB", most=1024)
    moving = "sidelobes", "W1exp:p=101,g=2", "--max-doppler", 0.5
    report("sidelobes at order 100, with D = 0.5", measure(*moving).seconds, "s")
    both = "--smoothing", 2, "--weighting", "hamming"
    report("  smoothed and weighted", measure(*moving, *both).seconds, "s")
    cost = measure("sidelobes", "W1exp:p=1409,g=3", *both)
    report("sidelobes at order 1,408, smoothed and weighted", cost.seconds, "s")
    report("  its memory", cost.memory / MIB, "MiB", most=1024)
    train = "--chip-duration 1us --sample-rate 250MHz --pulses 1000 --period 1ms -o"
    output = db.with_name("train.cf32")
    cost = measure("waveform", "W1exp:p=101,g=2", "--smoothing", 2, *train.split(), output)
    output.unlink()
    report("a train of 250 million samples", cost.seconds, "s")
    report("  its memory", cost.memory / MIB, "MiB", most=1024)


def _in_full(n: int, db: Path, **moving: object) -> float:
    """Estimate the processor time to measure one array of each group of flips, from a sample."""
    arrays = catalogue.matrix(n, db=db)
    started = time.process_time()
    for f in arrays[:: len(arrays) // _MEASURED][:_MEASURED]:
        catalogue.sidelobes(f, **moving)
    return (time.process_time() - started) / _MEASURED * len(arrays) / 4


def motion(base: Cost, db: Path) -> None:
    heading("Targets that move")
    ranking = "--by", "sidelobe", "--db", db
    shifted = "--max-doppler", 0.5
    sonar = "--max-speed", 2, "--medium", "water", "--carrier", "12kHz", "--chip-duration", "10ms"
    for n, moving, most in ((28, sonar, 0.5), (100, shifted, 1)):
        cost = min(measure("best", n, *ranking, *moving) for _ in range(_ROUNDS))
        report(f"best {n} --by sidelobe {moving[0]} {moving[1]}", cost.seconds, "s")
        report("  / populating, in processor time", cost.cpu / base.cpu, "times", most=most)
        report("  its memory", cost.memory / MIB, "MiB", most=1024)
    in_full = _in_full(100, db, max_doppler=0.5)
    report("  measuring a flip of each in full / that", in_full / cost.cpu, "times", least=50)
    for n, moving in ((100, sonar), (198, shifted)):
        alone, cost = (measure("best", n, *ranking, *moving, *j) for j in (("--jobs", 1), ()))
        report(f"best {n} --by sidelobe {moving[0]} {moving[1]}", cost.seconds, "s")
        report("  on one core / that", alone.seconds / cost.seconds, "times")
        report("  its memory", cost.memory / MIB, "MiB", most=1024)
    cost = measure("best", 198, "--by", "peak-sidelobe", "--db", db)
    report("best 198 --by peak-sidelobe, at rest", cost.seconds, "s")
