"""The sites, customers and connections of one network as GeoJSON (RFC 7946)."""

import json
import math
from collections.abc import Sequence

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.formats.exports.site_list import Record, customer_records, site_records
from mfl.model.costs import GreatCircle
from mfl.model.validation import InputError


def to_geojson(briefing: Briefing, alternative: Alternative, notes: Sequence[str]) -> bytes:
    """`notes` say what the figures rest on."""
    scenario = briefing.scenario
    if not isinstance(scenario.costs, GreatCircle):
        raise InputError("GeoJSON needs places on the Earth. Give the sites and customers a latitude and a longitude.")
    site_at, customer_at = scenario.facility_points.tolist(), scenario.client_points.tolist()
    customers = customer_records(briefing, alternative)
    features = []
    for i, links in enumerate(alternative.links):
        for rank, j in enumerate(links):
            link: Record = {"customer": customers[i]["customer"], "site": scenario.names[j], "backup": rank > 0}
            link["cost"] = float(alternative.link_costs[i, rank])
            features.append(_feature("connection", *_line(customer_at[i], site_at[j]), link))
    for at, record in zip(customer_at, customers, strict=True):
        features.append(_feature("customer", "Point", at, {"name": record["customer"], **record}))
    for j, record in site_records(briefing, alternative).items():  # last, so that viewers draw them on top
        features.append(_feature("site", "Point", site_at[j], {"name": record["site"], **record}))
    collection = {"type": "FeatureCollection", "notes": notes, "features": features}
    credit = {"attribution": scenario.wording.note} if scenario.wording.note else {}
    return json.dumps({**collection, **credit}, ensure_ascii=False, default=str).encode()


def _feature(kind: str, shape: str, coordinates: object, properties: Record) -> dict[str, object]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **properties}}


def _line(start: list[float], end: list[float]) -> tuple[str, object]:
    """Cut in two where the short way crosses 180°, or viewers would draw it round the world."""
    if abs(end[0] - start[0]) <= 180:
        return "LineString", [start, end]
    edge = math.copysign(180, start[0])
    before, after = 180 - abs(start[0]), 180 - abs(end[0])
    latitude = start[1] + (end[1] - start[1]) * before / (before + after or 1)
    return "MultiLineString", [[start, [edge, latitude]], [[-edge, latitude], end]]
