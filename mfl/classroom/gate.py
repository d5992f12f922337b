"""With `mfl app --class`, other devices reach the students' page and nothing else."""

import os
import re
from ipaddress import IPv6Address, ip_address

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

VARIABLE = "MFL_CLASS"  # how the command tells the server

_OWN_HOST = re.compile(r"(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?", re.IGNORECASE)
_FORWARDING = re.compile(r"(x-)?(forwarded|original|via|real-ip|envoy|proxy)(-.*)?|.*-(client|connecting)-ip|client-ip")


def is_class() -> bool:
    return os.environ.get(VARIABLE) == "1"


class Gate:
    """Whoever is not the lecturer is handed to `students`, an app of its own, so no path can lead from it to `app`."""

    def __init__(self, app: ASGIApp, students: ASGIApp) -> None:
        self._app, self._students = app, students

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self._app if scope["type"] == "lifespan" or is_lecturer(scope) else self._students
        await app(scope, receive, send)


def is_lecturer(scope: Scope) -> bool:
    """A request that this machine made itself, to itself, through no proxy.

    A proxy here connects from the loopback too, and shows by its headers or by the Host or Origin that it passes on.
    Those two also give away a foreign page in the lecturer's own browser.
    """
    headers = Headers(scope=scope)
    hosts, origins = headers.getlist("host"), headers.getlist("origin")
    return (
        _is_loopback((scope.get("client") or [""])[0])
        and len(hosts) == 1
        and all(_OWN_HOST.fullmatch(host) for host in [*hosts, *(origin.partition("://")[2] for origin in origins)])
        and not any(_FORWARDING.fullmatch(name.lower()) for name in headers)
        and scope.get("http_version") != "1.0"  # nginx with no settings adds no header, but no browser speaks this
    )


def _is_loopback(peer: str) -> bool:
    try:
        address = ip_address(peer)
    except ValueError:
        return False
    return ((isinstance(address, IPv6Address) and address.ipv4_mapped) or address).is_loopback
