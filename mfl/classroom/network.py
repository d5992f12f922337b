"""Where phones find this machine, and the QR code that takes them there."""

import re
from dataclasses import dataclass
from functools import lru_cache
from ipaddress import IPv4Address
from urllib.parse import urlsplit

import ifaddr
import segno
from cachetools.func import ttl_cache

from mfl.model.validation import InputError, shown

# Bridges, containers and tunnels, by their usual names on Linux, macOS and Windows.
_VIRTUAL = re.compile(r"docker|^br-|^veth|virbr|vmnet|vbox|^u?tun|^tap|^wg|tailscale|^zt|virtual|vmware|vpn", re.I)


@dataclass(frozen=True)
class Server:
    port: int
    base: str  # the path that the app is served under
    is_public: bool  # it listens on every interface

    @property
    def addresses(self) -> list[str]:
        return own_addresses() if self.is_public else []

    def site(self, typed: str) -> str:
        return site(typed, self.port, self.base)


@ttl_cache(ttl=5)  # the page asks with every frame
def own_addresses() -> list[str]:
    """This machine's addresses, the likeliest first. They are read from its interfaces, and nothing is sent."""
    found = [
        (address.is_link_local, bool(_VIRTUAL.search(adapter.nice_name)), str(address))
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
        if isinstance(ip.ip, str) and not (address := IPv4Address(ip.ip)).is_loopback
    ]
    return list(dict.fromkeys(address for *_, address in sorted(found, key=lambda entry: entry[:2])))


def site(typed: str, port: int, base: str = "") -> str:
    """The app's address for phones. A bare name or number gets our port and path; a whole address is taken as it is."""
    typed = typed.strip()
    whole = "://" in typed
    try:
        parts = urlsplit(typed if whole else f"http://{typed}")
        own_port = parts.port
    except ValueError:
        parts = None
    if not (
        parts and parts.scheme in ("http", "https") and parts.hostname and re.fullmatch(r"[\w.:/\[\]~-]{1,200}", typed)
    ):
        raise InputError(
            f"{shown(typed)} is not an address. Use one such as 192.168.1.20, or https://class.example.org."
        )
    ending = "" if whole or own_port else f":{port}"
    return f"{parts.scheme}://{parts.netloc}{ending}{parts.path.rstrip('/') or ('' if whole else base)}"


@lru_cache(maxsize=8)
def qr_code(link: str) -> str:
    """As an image's address. It is black on white in any theme, since not every camera reads the reverse."""
    return segno.make_qr(link, error="m").svg_data_uri(light="white", border=3, omitsize=True)
