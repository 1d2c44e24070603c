"""Commands that must not be slower than in the release. The two versions take turns."""

from pathlib import Path

from scripts.bench.measuring import FIRST_RELEASE, LAST_RELEASE, heading, measure, release, report

# The machine's noise, within which two times count as equal.
_NOISE = 1.1


def beside_the_release(folder: Path) -> None:
    if not release(LAST_RELEASE):
        return
    heading("Processor time / the release's")
    versions = {folder / "new.db": {}, folder / "released.db": release(LAST_RELEASE)}
    for command, rounds, is_writing in (
        ("search 1-15 --jobs 1", 3, True),  # the first round compiles
        ("populate --max-q 500", 4, True),
        ("best 498", 15, False),
        ("list --order 498 --limit 5", 15, False),
        ("show W1exp:p=11,g=2", 15, False),
    ):
        times: dict[Path, list[float]] = {db: [] for db in versions}
        for _ in range(rounds):
            for db, settings in versions.items():
                if is_writing:
                    db.unlink(missing_ok=True)
                times[db].append(measure(*command.split(), "--db", db, **settings).cpu)
        new, old = map(min, times.values())
        report(command, new / old, "times", most=_NOISE)
    measure("populate", "--max-q", 500, "--db", db := folder / "first.db", **release(FIRST_RELEASE))
    report("migrating Q = 500 from format 0001", measure("migrate", "--db", db).seconds, "s")
