"""Turning a request into a response: a page, one part of it, its JSON, or one of its files.

A page's text is made in a thread, and never waits for a slow part. The page's script then polls for
each slow part. Each poll lasts at most a second, so that no connection is held for long.
"""

import io
import traceback
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple, TypeVar

import anyio
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, RedirectResponse, Response
from starlette.staticfiles import NotModifiedResponse

import catalogue
from catalogue.errors import InputError, NotFoundError
from catalogue.files.writing.tabular import to_json, write_json
from catalogue.parameters import spelled
from catalogue.web import limits
from catalogue.web.calls import Outcome
from catalogue.web.jobs import Job, Jobs
from catalogue.web.lanes import Abandoned
from catalogue.web.page import Derived, File, Page, Part
from catalogue.web.proxies import relative
from catalogue.web.query import Query, in_an_address
from catalogue.web.rendering import render
from catalogue.wording import with_full_stop

T = TypeVar("T")

_SECONDS_OF_A_POLL = 1
_MEDIA_TYPES = {
    "json": "application/json",
    "png": "image/png",
    "wav": "audio/wav",
    "zip": "application/zip",
}


class Shown(NamedTuple):
    """A part as its template receives it.

    It has an outcome or a refusal, or neither while it runs.
    """

    outcome: Outcome | None = None
    refusal: str | None = None


class Site:
    """The state that all requests of one server share."""

    def __init__(self, db: str | None, reporter: catalogue.Reporter) -> None:
        self.db, self.reporter = db, reporter
        self.db_name = None if db is None else catalogue.database_name(db)
        self.jobs, self.threads = Jobs(db), anyio.CapacityLimiter(limits.THREADS)


class Exchange:
    """One request, and the making of its response."""

    def __init__(self, site: Site, request: Request, kind: type[Page] | None = None) -> None:
        self._site, self._request, self._kind = site, request, kind
        self._query = Query(request.query_params.multi_items())
        self._subject = request.path_params.get("subject", "")

    async def answer(self) -> Response:
        assert self._kind
        try:
            if (style := self._query.text("format")) not in (None, "html", "table", "json"):
                raise InputError(f"format is html or json, not {style[:60]!r}: see the downloads")
            page = await self._in_thread(self._kind, self._subject, self._query, self._site.db)
            if page.redirect:
                return RedirectResponse(relative(page.redirect, self._request.scope), 303)
            if name := self._request.path_params.get("file"):
                return await self._file(page, await self._in_thread(page.file, name))
            if not page.parts and (style == "json" or self._query.text("part")):
                raise InputError("this page is only text, and has no JSON and no parts")
            if (name := self._query.text("part")) and name not in page.parts:
                raise InputError(f"part is one of {', '.join(page.parts)}, not {name[:60]!r}")
            if style == "json":
                return await self._json(page, page.parts[name or next(iter(page.parts))])
            return await (self._part(page, name) if name else self._whole(page))
        except Exception as error:
            return self.refuse(error)

    async def _in_thread(self, function: Callable[..., T], *arguments: Any, **options: Any) -> T:
        call = partial(function, *arguments, **options)
        return await anyio.to_thread.run_sync(
            call, abandon_on_cancel=True, limiter=self._site.threads
        )

    def _job(self, page: Page, part: Part) -> Job:
        if part.refusal:
            raise part.refusal
        assert part.lane
        return self._site.jobs.start(part.call, page.state, part.lane)

    async def _finished(self, page: Page, part: Part) -> Job:
        job = self._job(page, part)
        while not await job.wait(_SECONDS_OF_A_POLL):
            if await self._request.is_disconnected():
                raise Abandoned
        return job

    async def _value(self, page: Page, part: Part) -> Any:
        """Return the part's value, waiting for its job if necessary."""
        job = await self._finished(page, part) if part.lane else None
        outcome = await self._in_thread(job.outcome if job else partial(page.run, part.call))
        return part.pick(outcome.value)

    async def _file(self, page: Page, source: Part | Derived | File) -> Response:
        if isinstance(source, Derived):
            source = await self._in_thread(source.make, await self._value(page, source.part))
        if isinstance(source, File):
            headers = {"Content-Disposition": f'attachment; filename="{source.name}"'}
            return Response(source.content, headers=headers, media_type=_media_type(source.name))
        job, name = await self._finished(page, source), source.call.output
        assert name
        if job.error:
            raise job.error.with_traceback(None)
        response = FileResponse(
            job.folder / name,
            stat_result=(job.folder / name).stat(),
            media_type=_media_type(name),
            filename=name,
            content_disposition_type="inline" if name.endswith(".png") else "attachment",
        )
        tags = self._request.headers.get("if-none-match", "").split(",")
        if {"*", response.headers["etag"]} & {tag.strip().removeprefix("W/") for tag in tags}:
            return NotModifiedResponse(response.headers)
        return response

    async def _json(self, page: Page, part: Part) -> Response:
        if part.as_json is None:
            raise InputError("this part of the page has no JSON")
        text = await self._in_thread(_json_text, part.as_json(await self._value(page, part)))
        return Response(text, media_type="application/json")

    async def _part(self, page: Page, name: str) -> Response:
        part = page.parts[name]
        job = self._job(page, part) if part.lane else None
        if job and not await job.wait(_SECONDS_OF_A_POLL):
            return JSONResponse({"state": "running" if job.is_running else "waiting"}, 202)
        return await self._rendered("_part.html", page, {name: job}, name=name)

    async def _whole(self, page: Page) -> Response:
        jobs, is_patient = dict[str, Job | None](), self._query.flag("wait")
        for name, part in page.parts.items():
            if part.lane and not part.refusal and is_patient:
                jobs[name] = await self._finished(page, part)
            elif part.lane:
                jobs[name] = self._site.jobs.find(part.call, page.state)
        return await self._rendered(f"{page.name}.html", page, jobs)

    async def _rendered(
        self, template: str, page: Page, jobs: dict[str, Job | None], **context: Any
    ) -> Response:
        outcome_of = cache(Job.outcome)  # several parts may show one job

        def shown(name: str) -> Shown:
            return _shown(page, page.parts[name], jobs.get(name), outcome_of)

        context |= {"page": page, "query": self._query, "shown": shown, "site": self._site}
        return HTMLResponse(await self._in_thread(render, template, self._request.scope, **context))

    def refuse(self, error: Exception) -> Response:
        """Return an error page that names the cause and repeats the form that was sent."""
        status, cause = _status_and_cause(error)
        if status == 500:
            failure = with_full_stop(_described(error))
            self._site.reporter.warn(f"A page failed: {failure} Please report it.")
        headers = {"Retry-After": "5"} if status == 429 else {}
        if self._query.is_for_json:
            name = getattr(error, "parameter", None)
            said = {
                "error": with_full_stop(spelled(cause, in_an_address)),
                "parameter": name and in_an_address(name),
            }
            return JSONResponse(said, status, headers)
        has_form = self._kind and self._kind.parameters and "file" not in self._request.path_params
        text = render(
            "_refusal.html" if self._query.text("part") else "error.html",
            self._request.scope,
            status=status,
            cause=cause,
            is_empty=isinstance(error, catalogue.NoCatalogueError),
            kind=self._kind.name if self._kind and has_form else None,
            query=self._query,
            site=self._site,
        )
        return HTMLResponse(text, status, headers)


def _media_type(name: str) -> str:
    return _MEDIA_TYPES.get(name.rpartition(".")[2], "application/octet-stream")


def _json_text(value: Any) -> str:
    if not isinstance(value, list):
        return f"{to_json(value)}\n"
    write_json(text := io.StringIO(), value)
    return text.getvalue()


def _shown(page: Page, part: Part, job: Job | None, outcome_of: Callable[[Job], Outcome]) -> Shown:
    """Return what a part shows.

    An error in one slow part appears there, and spoils no other part.
    """
    if part.refusal:
        return Shown(refusal=part.refusal.wording)
    if part.lane is None:
        outcome = page.run(part.call)
    elif job is None or not job.is_done or isinstance(job.error, Abandoned):
        return Shown()
    else:
        try:
            outcome = outcome_of(job)
        except (NotFoundError, InputError) as error:
            return Shown(refusal=error.wording)
    return Shown(Outcome(part.pick(outcome.value), outcome.notes))


def _described(error: Exception) -> str:
    """Describe an error for the log.

    For an unknown one give only its place, as it may hold a password.
    """
    if isinstance(error, catalogue.CatalogueError | OSError):
        return str(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__} in {place.filename}, line {place.lineno}"


def _status_and_cause(error: Exception) -> tuple[int, str]:
    """Return the HTTP status and message.

    Only our own errors are shown, as they hold no password.
    """
    match error:
        case HTTPException():
            return error.status_code, error.detail
        case limits.Busy():
            return 429, error.wording
        case InputError():
            return 400, error.wording
        case NotFoundError() | catalogue.NoCatalogueError():
            return 404, error.wording
        case catalogue.DatabaseError():
            return 503, error.wording
        case Abandoned():
            return 503, "the server is shutting down"
    return 500, "something went wrong here, and the terminal of `catalogue serve` says what"
