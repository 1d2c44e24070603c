"""The page of one array or permutation: its dots, class, constructions and pulse."""

from functools import cached_property
from typing import Any

import catalogue
from catalogue.tasks.questions.array_names import counts_from_zero
from catalogue.web import limits
from catalogue.web.calls import Call
from catalogue.web.page import Page, Part, no_such_file
from catalogue.web.query import Query
from catalogue.web.views import pulse
from catalogue.web.views.home import array_address


class ArrayPage(Page):
    name = "array"
    parameters = ("triangle", *pulse.DRAWN, *pulse.SENT)

    def __init__(self, subject: str, query: Query, db: str | None) -> None:
        super().__init__(subject, query, db)
        self.array = subject.strip()
        self.address = array_address(self.array)
        self.permutation = catalogue.permutation(self.array, db=db)
        self.n, self.was_from_zero = len(self.permutation), counts_from_zero(self.array)
        self.repeated = catalogue.repeated_vector(self.permutation)
        self.pulse = pulse.Pulse(self.array, self.n, self.repeated is None, query, db)
        self.label = self.pulse.figures.label
        self.has_triangle = query.flag("triangle")
        if self.has_triangle and self.n > limits.TRIANGLE_ORDER:
            raise limits.PastLimit(f"a page gives triangles up to order {limits.TRIANGLE_ORDER}")
        is_slow = self.n > limits.QUICK_ORDER and self.label and not self.is_stored
        facts = Part(Call("show", self.array), "pictures" if is_slow else None, self._as_json)
        self.parts = {
            "facts": facts,
            "class": facts,
            "sidelobes": self.pulse.sidelobes(),
            **{kind: self.pulse.picture(kind) for kind in pulse.PICTURES},
        }

    def _as_json(self, details: catalogue.Details) -> dict[str, Any]:
        return vars(details) | ({"triangle": self.triangle} if self.has_triangle else {})

    @property
    def triangle(self) -> list[list[int]]:
        return catalogue.triangle(self.permutation)

    @cached_property
    def is_stored(self) -> bool:
        try:
            return bool(self.label and catalogue.permutation(self.label, db=self.db))
        except (catalogue.InputError, catalogue.NoCatalogueError):
            return False

    @cached_property
    def members(self) -> dict[str, list[int]]:
        return catalogue.members(self.permutation)

    def member_address(self, label: str, recipe: str | None) -> str:
        """Return the address of a member's page.

        It can use the label only if the class is stored.
        """
        if self.is_stored:
            return array_address(label)
        return array_address(recipe or ",".join(map(str, self.members[label])))

    @property
    def calls(self) -> list[Call]:
        facts, *others = super().calls
        if self.repeated:
            facts = Call("repeated_vector", self.array)
        triangle = [Call("triangle", self.array)] if self.has_triangle else []
        return [facts, *triangle, *others, self.pulse.sound().call, self.file("pulse.sigmf").call]

    def file_address(self, name: str) -> str:
        is_recording = name.startswith(("pulse.", "filter."))
        kept = pulse.DRAWN + pulse.SENT if is_recording else pulse.DRAWN
        return f"{self.address}/{name}{self.query.link(kept)}"

    def file(self, name: str) -> Part:
        stem, _, extension = name.partition(".")
        if stem in pulse.PICTURES and extension == "png":
            return self.parts[stem]
        if name == "sound.wav":
            return self.pulse.sound()
        if stem in ("pulse", "filter") and extension in pulse.FILES | pulse.RADIO_FILES:
            return self.pulse.recording(extension, stem == "filter")
        raise no_such_file(name)
