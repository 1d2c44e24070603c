"""The commands `populate`, `search`, `migrate` and `verify`."""

from collections.abc import Iterable
from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.options import OrdersArgument, Style, takes
from catalogue.cli.output import Format, emit
from catalogue.cli.screen import facts, paragraph
from catalogue.cli.styles import FAILURE, GOOD, Styled
from catalogue.cli.tables import table
from catalogue.cli.terminal import TERMINAL
from catalogue.tasks.answers.columns import columns_of
from catalogue.units import parse_orders
from catalogue.wording import byte_size, counted, duration, listed

DryRun = Annotated[
    bool, typer.Option("--dry-run", help="Print what the work is expected to take, and stop.")
]


@takes(
    "max_q", "q", "jobs", "scheduler", q="Store the field of this size. You can repeat this option."
)
def populate(dry_run: DryRun = False, style: Style = Format.TABLE, **asked: Any) -> None:
    """Build the catalogue, or add the fields that it lacks.

    The arrays are built in finite fields, and a field of size q gives orders near q. Each field is
    stored whole or not at all, so an interrupted run resumes.

    Example: `catalogue populate --max-q 40`
    """
    if dry_run:
        plan = catalogue.plan(asked.get("max_q"), asked.get("q", ()), db=asked.get("db"))
        free = "unknown" if plan.free_bytes is None else byte_size(plan.free_bytes)
        shown = [
            ("Fields to build", len(plan.missing_fields)),
            ("Expected rows", f"about {plan.expected_classes:,}, one for each class"),
            ("Expected disk space", f"about {byte_size(plan.expected_bytes)}"),
            ("Free disk space", free),
        ]
        emit(style, columns_of(plan), [plan], lambda _: facts(shown))
        return
    done = catalogue.populate(**asked, reporter=TERMINAL)
    added = f"This run added {counted(done.fields_added, 'field')} in {done.seconds:.1f} s."
    if not done.fields_added:
        added = "There is nothing to do: these fields are stored."
    summary = (
        f"{added}\n"
        f"The catalogue holds {counted(done.fields, 'field')}, {counted(done.classes, 'class')} "
        f"and {counted(done.arrays, 'array')}."
    )
    columns = columns_of(done, *(["phases"] if style == Format.CSV else []))
    emit(style, columns, [done], lambda _: print(summary))


@takes(
    "max_hop",
    "jobs",
    "scheduler",
    time_limit="Stop after this time, such as 30s, 2min or 8h. A rerun resumes.",
)
def search(
    n: OrdersArgument, dry_run: DryRun = False, style: Style = Format.TABLE, **asked: Any
) -> None:
    """Find every Costas array of a small order, and add them to the catalogue.

    Each order takes five times as long as the one before. Orders 1-16 take under a minute, and
    order 20 takes hours. The arrays are stored under the source `search`.

    Example: `catalogue search 7-8`
    """
    orders, max_hop = parse_orders(n), asked.get("max_hop")
    if dry_run:
        jobs, db = asked.get("jobs"), asked.get("db")
        plans = catalogue.plan_search(orders, max_hop=max_hop, jobs=jobs, db=db, reporter=TERMINAL)
        rows = [
            (p.n, p.pieces - p.pieces_done, duration(p.expected_seconds) if p.pieces else "none")
            for p in plans
        ]
        headers = ["n", "pieces left", "time on one core"]
        emit(style, columns_of(catalogue.SearchPlan), plans, lambda _: table(headers, rows))
        return
    done = catalogue.search(orders, **asked, reporter=TERMINAL)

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


@takes()
def migrate(style: Style = Format.TABLE, **asked: Any) -> None:
    """Upgrade a catalogue that an older release wrote.

    It checks the free space first, and an interrupted run changes nothing.

    Example: `catalogue migrate`
    """
    done = catalogue.migrate(**asked, reporter=TERMINAL)
    if done.access_repaired:
        summary = "The newer tables and views now have the catalogue's owner and grants."
    elif done.from_format == done.to_format:
        summary = f"There is nothing to do: the catalogue has the current format, {done.to_format}."
    else:
        summary = (
            f"The catalogue was migrated from format {done.from_format} to {done.to_format} "
            f"in {done.seconds:.1f} s."
        )
    columns = columns_of(done) if style == Format.JSON else columns_of(done, "access_repaired")
    emit(style, columns, [done], lambda _: paragraph(summary))


@takes("sample", "seed", "jobs")
def verify(
    full: Annotated[
        bool, typer.Option("--full", help="Recompute every class. This can take hours.")
    ] = False,
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Check the catalogue against the mathematics.

    Every row is checked against the theorems and the known counts, and a sample is worked out again
    from the definitions. If a check fails, the command names what failed and exits with 1.

    Example: `catalogue verify`
    """

    def as_table(checks: Iterable["catalogue.Check"]) -> None:
        rows = [(check.check, check.cases, _result(check)) for check in checks]
        table(["check", "cases", "result"], rows)
        for check in failed:
            print()
            paragraph(f"{check.check}: {counted(check.failures, 'failure')}")
            paragraph(listed(check.offenders, 20), "  ", "  ")

    checks = catalogue.verify(full=full, **asked, reporter=TERMINAL)
    failed = [check for check in checks if not check.passed]
    emit(style, columns_of(catalogue.Check), checks, as_table)
    if failed:
        raise catalogue.NotFoundError(
            f"{len(failed)} of {len(checks)} checks failed. Restore a copy of the catalogue, "
            "or populate a new one."
        )


def _result(check: "catalogue.Check") -> Styled:
    if check.failures:
        return Styled("FAILED", FAILURE)
    return Styled("ok", GOOD) if check.cases else Styled("no case", "")
