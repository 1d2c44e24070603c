"""Measuring, ranking and writing shaped pulses."""

from pathlib import Path

from scripts.bench.measuring import MIB, heading, measure, report

_ROUNDS = 3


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
