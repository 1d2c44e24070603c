"""populate, search, migrate and verify."""

from collections.abc import Iterable
from typing import Annotated

import typer

import catalogue
from catalogue.cli.options import Db, Jobs, Orders, Scheduler, Seed, Style
from catalogue.cli.output import Format, emit, facts, paragraph, table
from catalogue.cli.terminal import TERMINAL
from catalogue.tasks.answers.columns import columns_of
from catalogue.units import parse_orders
from catalogue.wording import byte_size, counted, duration, listed


def populate(
    max_q: Annotated[int | None, typer.Option(metavar="Q", help="Every field up to Q.")] = None,
    q: Annotated[
        list[int] | None, typer.Option("--q", metavar="Q", help="This field. Repeatable.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the expected rows and disk space, and stop.")
    ] = False,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """Build the catalogue, or add the fields that it lacks.

    Each field is stored whole or not at all, so an interrupted run resumes.
    """
    if dry_run:
        plan = catalogue.plan(max_q, q or (), db=db)
        shown = [
            ("Fields to build", len(plan.missing_fields)),
            ("Expected rows", f"about {plan.expected_classes:,}, one for each class"),
            ("Expected disk space", f"about {byte_size(plan.expected_bytes)}"),
            (
                "Free disk space",
                "unknown" if plan.free_bytes is None else byte_size(plan.free_bytes),
            ),
        ]
        emit(style, columns_of(plan), [plan], lambda _: facts(shown))
        return
    done = catalogue.populate(
        max_q, q or (), db=db, jobs=jobs, scheduler=scheduler, reporter=TERMINAL
    )
    added = f"Added {counted(done.fields_added, 'field')} in {done.seconds:.1f} s."
    summary = (
        f"{added if done.fields_added else 'Nothing to do: these fields are stored.'}\n"
        f"The catalogue holds {counted(done.fields, 'field')}, {counted(done.classes, 'class')} "
        f"and {counted(done.arrays, 'array')}."
    )
    columns = columns_of(done, *(["phases"] if style == Format.CSV else []))
    emit(style, columns, [done], lambda _: print(summary))


def search(
    n: Orders,
    max_hop: Annotated[
        int | None, typer.Option(metavar="H", help="Only arrays with no hop above H.")
    ] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Stop then. A rerun resumes.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the expected time, and stop.")
    ] = False,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """Find every Costas array of a small order, and store them as the source `search`.

    The work grows five times an order: orders 1-16 take under a minute, and 20 takes hours.
    """
    if dry_run:
        plans = catalogue.plan_search(
            parse_orders(n), max_hop=max_hop, jobs=jobs, db=db, reporter=TERMINAL
        )
        rows = [
            (p.n, p.pieces - p.pieces_done, duration(p.expected_seconds) if p.pieces else "none")
            for p in plans
        ]
        headers = ["n", "pieces left", "time on one core"]
        emit(style, columns_of(catalogue.SearchPlan), plans, lambda _: table(headers, rows))
        return
    done = catalogue.search(
        parse_orders(n),
        max_hop=max_hop,
        time_limit=time_limit,
        jobs=jobs,
        scheduler=scheduler,
        db=db,
        reporter=TERMINAL,
    )

    def as_table(_: object) -> None:
        whole = "all" if max_hop is None else f"all with hop {max_hop} or less"
        rows = [
            (o.n, o.arrays, o.min_hop, o.classes_added, whole if o.is_finished else "unfinished")
            for o in done
        ]
        table(["n", "arrays", "min_hop", "new classes", "which"], rows)

    emit(style, columns_of(catalogue.Searched), done, as_table)
    if not all(order.is_finished for order in done):
        TERMINAL.warn("The time limit ended the search, so it proves nothing yet. A rerun resumes.")


def migrate(db: Db = None, style: Style = Format.TABLE) -> None:
    """Upgrade a catalogue that an older release wrote.

    It checks the free space first, and an interrupted run changes nothing.
    """
    done = catalogue.migrate(db=db, reporter=TERMINAL)
    if done.access_repaired:
        summary = "Gave the newer tables and views the catalogue's owner and grants."
    elif done.from_format == done.to_format:
        summary = f"Nothing to do: the catalogue has the current format, {done.to_format}."
    else:
        summary = (
            f"Migrated from format {done.from_format} to {done.to_format} in {done.seconds:.1f} s."
        )
    columns = columns_of(done) if style == Format.JSON else columns_of(done, "access_repaired")
    emit(style, columns, [done], lambda _: print(summary))


def verify(
    sample: Annotated[
        int, typer.Option(metavar="K", help="Classes to recompute from the definitions.")
    ] = 100,
    full: Annotated[bool, typer.Option("--full", help="Recompute every class. Slow.")] = False,
    seed: Seed = 0,
    jobs: Jobs = None,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """Check the catalogue against the mathematics.

    Every row is held to the theorems and counts, and a sample is worked out again without the
    fast kernels. Exits 1, naming the offenders, if a check fails.
    """

    def as_table(checks: Iterable["catalogue.Check"]) -> None:
        rows = [(check.check, check.cases, _result(check)) for check in checks]
        table(["check", "cases", "result"], rows)
        for check in failed:
            print()
            paragraph(f"{check.check}: {counted(check.failures, 'failure')}")
            paragraph(listed(check.offenders, 20), "  ", "  ")

    checks = catalogue.verify(
        sample=sample, full=full, seed=seed, jobs=jobs, db=db, reporter=TERMINAL
    )
    failed = [check for check in checks if not check.passed]
    emit(style, columns_of(catalogue.Check), checks, as_table)
    if failed:
        raise catalogue.NotFoundError(
            f"{len(failed)} of {len(checks)} checks failed. Restore a copy, or populate anew."
        )


def _result(check: "catalogue.Check") -> str:
    if check.failures:
        return "FAILED"
    return "ok" if check.cases else "no case"
