"""The board's addresses on the server: its socket, and the browser's files."""

from functools import partial
from pathlib import PurePosixPath

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route, WebSocketRoute

from mfl.board import socket
from mfl.board.assets import sources, version
from mfl.board.tabs import Tabs

# By hand, since the system's own table may call a module plain text, which a browser refuses to run.
_KINDS = {".js": "text/javascript", ".css": "text/css"}


def routes(tabs: Tabs, base: str = "") -> list[BaseRoute]:
    """`base` is the path under which the app is served, with no slash at its end."""
    return [WebSocketRoute(f"{base}/mfl/board/{{token}}", partial(socket.serve, tabs)), files(base)]


def files(base: str = "") -> Route:
    return Route(f"{base}/mfl/web/{{version}}/{{name:path}}", _file)


async def _file(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in sources() or not (kind := _KINDS.get(PurePosixPath(name).suffix)):
        return Response(status_code=404)
    caching = "max-age=31536000, immutable" if request.path_params["version"] == version() else "no-cache"
    return Response(sources()[name], media_type=kind, headers={"Cache-Control": caching})
