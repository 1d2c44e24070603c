"""The results of `verify`, and the counting of cases and failures."""

from dataclasses import dataclass

from catalogue.documenting.docstrings import documented
from catalogue.tasks.answers.results import Result

_OFFENDERS_NAMED = 100


@documented
@dataclass(frozen=True, repr=False)
class Check(Result):
    """The result of one check of `verify`.

    Attributes
    ----------
    check
        What was checked, in words.
    cases
        The number of cases that were checked.
    failures
        The number of those that failed.
    passed
        Whether none failed.
    offenders
        The first few labels, fields or orders that failed.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(q=5, db="tiny.db")
    >>> check = catalogue.verify(sample=2, db="tiny.db")[0]
    >>> check.check, check.passed
    ('each row matches its checksum', True)
    """

    check: str
    cases: int
    failures: int
    passed: bool
    offenders: list[str]


class Checks:
    """Counts cases and failures under each check's name."""

    def __init__(self) -> None:
        self._cases: dict[str, int] = {}
        self._failures: dict[str, int] = {}
        self._offenders: dict[str, list[str]] = {}

    def count(self, name: str, cases: int = 0) -> None:
        """Add cases. A check is reported even if the catalogue has no case of it."""
        self._cases[name] = self._cases.get(name, 0) + cases

    def fail(self, name: str, *offenders: str) -> None:
        """Record a failure. Its case must be counted separately, with `count`."""
        self._failures[name] = self._failures.get(name, 0) + 1
        named = self._offenders.setdefault(name, [])
        named += offenders[: _OFFENDERS_NAMED - len(named)]

    def record(self, name: str, holds: object, *offenders: str, cases: int = 1) -> None:
        """Add a case with its outcome."""
        self.count(name, cases)
        if not holds:
            self.fail(name, *offenders)

    def results(self) -> list[Check]:
        return [
            Check(name, cases, failed, not failed, sorted(self._offenders.get(name, [])))
            for name, cases in self._cases.items()
            for failed in [self._failures.get(name, 0)]
        ]
