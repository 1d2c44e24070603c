"""The results of `verify`, and the counting of cases and failures."""

from dataclasses import dataclass

from catalogue.tasks.answers.results import Result

_OFFENDERS_NAMED = 100


@dataclass(frozen=True, repr=False)
class Check(Result):
    """One check. `offenders` names the first labels, fields or orders that fail it."""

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
