"""The workbench's server: on loopback, for the holder of its token, from its own page alone."""

from __future__ import annotations

import asyncio
import json
import secrets
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote

from tornado.httpserver import HTTPServer
from tornado.ioloop import PeriodicCallback
from tornado.netutil import bind_sockets
from tornado.web import Application, HTTPError, RequestHandler
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from .. import limits
from ..errors import InputError, Place
from .actions import act
from .actions.files import follow_file
from .bench import Bench
from .editing.folder import Folder
from .pages.regions import environment, regions
from .running import jobs

HOST = "127.0.0.1"
_MILLISECONDS_BETWEEN_LOOKS = 1500
_KINDS = {".css": "text/css", ".js": "text/javascript"}


class Server:
    """Make it inside the event loop that is to run it."""

    def __init__(self, folder: Path, port: int) -> None:
        try:
            sockets = bind_sockets(port, HOST)
        except (OSError, OverflowError) as error:
            cause = getattr(error, "strerror", None) or error
            problem = f"{port} cannot be used ({cause}); give another, or leave it out"
            raise InputError(problem, Place("--port")) from None
        self.port: int = sockets[0].getsockname()[1]
        self.token = secrets.token_urlsafe(24)
        self.bench = Bench(Folder(folder), self.changed)
        self.pages: set[_Socket] = set()
        self._due = False
        routes = {
            "/": _Page,
            "/socket": _Socket,
            r"/static/([\w.]+)": _Static,
            "/upload": _Upload,
            "/download": _Download,
        }
        application = Application(
            [(path, handler, {"server": self}) for path, handler in routes.items()],
            default_handler_class=_Guarded,
            default_handler_args={"server": self},
            # A line of the log would hold the token.
            log_function=lambda handler: None,
        )
        self._http = HTTPServer(application, max_buffer_size=limits.TABLE_BYTES)
        self._http.add_sockets(sockets)
        self._watch = PeriodicCallback(
            partial(follow_file, self.bench), _MILLISECONDS_BETWEEN_LOOKS
        )
        self._watch.start()
        self.bench.solver.start()

    @property
    def address(self) -> str:
        return f"http://{HOST}:{self.port}/?token={self.token}"

    def close(self) -> None:
        self._watch.stop()
        self._http.stop()
        self.bench.close()

    def changed(self) -> None:
        """Many changes in one turn of the loop are shown as one."""
        if not self._due:
            self._due = True
            asyncio.get_running_loop().call_soon(self._show)

    def _show(self) -> None:
        bench, self._due = self.bench, False
        study, system = bench.studies.get(bench.study), bench.drawing.system
        if study and study.job.value is not None and system not in study.outlines:
            call = partial(jobs.outline, study.job.value, system)
            study.outlines[system] = bench.searcher.submit(call, lambda _: self.changed())
        shown = None
        with self.surviving():
            shown = regions(bench)
        if shown is None:
            bench.page = "yaml" if bench.page != "yaml" and bench.is_open else "start"
            shown = regions(bench)
        for page in list(self.pages):
            page.show(shown)

    @contextmanager
    def surviving(self) -> Iterator[None]:
        """A fault of the workbench's own must not cost the user's edits."""
        try:
            yield
        except Exception as error:
            traceback.print_exc()
            self.bench.say(f"this is a fault in plantopt ({error!r}); please report it", bad=True)


class _Guarded(RequestHandler):
    def initialize(self, server: Server) -> None:
        self.server = server

    def set_default_headers(self) -> None:
        # Plotly and the reports set styles inline. No script is ever inline.
        policy = (
            "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
            "img-src data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
            "frame-ancestors 'none'"
        )
        self.set_header("Content-Security-Policy", policy)
        self.set_header("X-Content-Type-Options", "nosniff")
        self.set_header("Referrer-Policy", "same-origin")
        self.set_header("Cross-Origin-Resource-Policy", "same-origin")
        self.set_header("Cache-Control", "no-store")

    def prepare(self) -> None:
        """A name that another site has pointed at this machine shows in the host."""
        headers, own = self.request.headers, (HOST, "localhost")
        host = headers.get("Host", "")
        token = self.get_query_argument("token", "").encode(errors="replace")
        if not (
            host in (f"{name}:{self.server.port}" for name in own)
            and headers.get("Origin", f"http://{host}") == f"http://{host}"
            and secrets.compare_digest(token, self.server.token.encode())
        ):
            raise HTTPError(403)

    def get(self, *_: str) -> Any:
        raise HTTPError(404)

    def write_error(self, status_code: int, **_: Any) -> None:
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        refused = "Open the whole address that plantopt serve printed, with its token."
        self.finish(refused if status_code == 403 else self._reason)


class _Page(_Guarded):
    def get(self, *_: str) -> None:
        page = environment().get_template("page.html")
        self.write(page.render(token=self.server.token))


class _Static(_Guarded):
    def get(self, *names: str) -> None:
        own = {each.name: each for each in (files(__package__ or "") / "static").iterdir()}
        own["plotly.js"] = files("plotly") / "package_data" / "plotly.min.js"
        if (name := names[0]) not in own:
            raise HTTPError(404)
        self.set_header("Content-Type", f"{_KINDS[Path(name).suffix]}; charset=utf-8")
        self.write(own[name].read_bytes())


class _Upload(_Guarded):
    def post(self) -> None:
        name = self.get_query_argument("name", "")
        try:
            self.write({"name": self.server.bench.folder.keep(name, self.request.body)})
        except InputError as error:
            self.server.bench.say(str(error), bad=True)
            self.server.changed()
            self.write({"name": None})


class _Download(_Guarded):
    def get(self, *_: str) -> None:
        name = self.get_query_argument("name", "")
        if not (job := self.server.bench.downloads.get(name)) or job.value is None:
            raise HTTPError(404)
        self.set_header("Content-Type", "application/octet-stream")
        self.set_header("Content-Disposition", f"attachment; filename*=UTF-8''{quote(name)}")
        self.write(job.value)


class _Socket(_Guarded, WebSocketHandler):
    """A page sends numbered actions. It is sent the regions that change, with the last number."""

    get = WebSocketHandler.get  # pyright: ignore[reportAssignmentType]

    def open(self, *_: str, **__: str) -> None:
        self.set_nodelay(True)
        self._shown: dict[str, str] = {}
        self._heard = 0
        self._awaited: set[str] = set()
        self.server.pages.add(self)
        self.server.changed()

    def on_close(self) -> None:
        self.server.pages.discard(self)

    def on_message(self, message: str | bytes) -> None:
        bench = self.server.bench
        try:
            self._heard, action, arguments = json.loads(message)
        except (ValueError, TypeError, RecursionError):
            action = arguments = None
        before = dict(bench.downloads)
        with self.server.surviving():
            act(bench, action, arguments)
        self._awaited |= {n for n, job in bench.downloads.items() if job is not before.get(n)}
        self.server.changed()

    def show(self, shown: dict[str, str]) -> None:
        bench = self.server.bench
        ended = {name for name in self._awaited if not bench.downloads[name].busy}
        message = {
            "heard": self._heard,
            "regions": {
                name: text for name, text in shown.items() if self._shown.get(name) != text
            },
            "downloads": [name for name in ended if bench.downloads[name].value is not None],
            "title": f"{'• ' if bench.draft.unsaved else ''}{bench.draft.name or 'Workbench'}",
        }
        self._shown, self._awaited = shown, self._awaited - ended
        try:
            self.write_message(message).add_done_callback(lambda sent: sent.exception())
        except WebSocketClosedError:
            self.on_close()
