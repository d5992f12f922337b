"""The students' addresses on the server: their page, its files, and its socket."""

from functools import cache, partial
from pathlib import Path
from string import Template

from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import BaseRoute, Route, Router, WebSocketRoute
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from mfl.board import assets
from mfl.board import routes as board
from mfl.classroom.lobby import Lobby
from mfl.classroom.phone import socket

WEB = Path(__file__).parent / "web"
_BOARD = "../../../board/web/"  # the board's modules, as phone.js names them in the source tree
_KINDS = {"phone.js": "text/javascript", "phone.css": "text/css"}
_HEADERS = {"Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff", "Referrer-Policy": "no-referrer"}


def routes(lobby: Lobby, base: str = "") -> list[BaseRoute]:
    """The page is the same for any code, so that asking for it tells a guesser nothing."""
    return [
        Route(f"{base}/join/{{code}}", _page),
        Route(f"{base}/mfl/class/{{name}}", _file),
        WebSocketRoute(f"{base}/mfl/class/socket", partial(socket.serve, lobby)),
    ]


def students_app(lobby: Lobby, base: str = "") -> ASGIApp:
    """All that another device can reach."""
    return Router([*routes(lobby, base), board.files(base)], redirect_slashes=False, default=_refuse)


async def _refuse(scope: Scope, receive: Receive, send: Send) -> None:
    words = "This app is the lecturer's. To join the class, scan the code on the projector, or type its whole address."
    refusal = PlainTextResponse(words, 403, {"Connection": "close"}) if scope["type"] == "http" else WebSocketClose()
    await refusal(scope, receive, send)


@cache
def _source(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


@cache
def _html() -> str:
    """It names every module, so that a phone asks for all of them at once."""
    own = (path.removeprefix(_BOARD) for path in assets.IMPORT.findall(_source("phone.js")))
    folder = f"../mfl/web/{assets.version()}/"
    modules = dict.fromkeys(module for entry in own for module in assets.needed_by(entry))
    preloads = "".join(f'<link rel="modulepreload" href="{folder}{module}">' for module in modules)
    return Template(_source("phone.html")).substitute(board=folder, preloads=preloads)


async def _page(request: Request) -> Response:
    return HTMLResponse(_html(), headers=_HEADERS)


async def _file(request: Request) -> Response:
    if (name := request.path_params["name"]) not in _KINDS:
        return Response(status_code=404)
    text = _source(name).replace(_BOARD, f"../web/{assets.version()}/")
    return Response(text, media_type=_KINDS[name], headers=_HEADERS)
