"""A random problem, written down in a random one of the ways that people have."""

import csv
import datetime
import io
import json
import math
import random
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tests.formats.reading import saved, workbook

WORDS = [a + b for a in ("Quill", "Tansy", "Gorse", "Ember", "Upper Yarrow") for b in ("wick", "moor", "fold", "mere")]
COST = ["opening cost", "Fixed cost", "fixed_cost", "FixedCost", "Setup cost (€)", "Annual fixed cost"]
WEIGHT = ["demand", "Demand", "weight", "Population", "POP2010", "Demand (t)", "annual_demand"]
CAPACITY = ["Capacity", "Supply", "max capacity", "Capacity (t)"]
SITE = ["site", "Warehouse", "facility_id", "Plant", "DepotName", "candidate"]
CUSTOMER = ["customer", "Client", "customer_id", "Market", "CustomerName", "demand_point"]
LINK = ["distance", "km", "cost", "Unit cost", "travel_time", "Distance (km)", "shipping cost"]


class Problem(NamedTuple):
    """`links` is customers × sites, before weights. Names are None where the file has none."""

    sites: list
    customers: list
    costs: list
    weights: list
    links: np.ndarray


class Writer:
    """Each method without a leading underscore is a layout, and gives the files with the problem that they mean."""

    DEFAULT_COST = 77.0
    plain = True  # the headings say all, so there must be no question
    note = ""  # that the user must get
    answer = ""  # the flags that a note or a question must name, and that give the problem

    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.m, self.n = draw.randint(2, 6), draw.randint(2, 9)
        self.digits, self.top = draw.choice([0, 0, 1, 2]), draw.choice([9, 99, 99, 900])
        style = draw.randrange(4)
        names = [
            draw.sample(WORDS, self.m + self.n),
            [f"Site {j + 1}" for j in range(self.m)] + [f"Customer {i + 1}" for i in range(self.n)],
            [str(j + 1) for j in range(self.m)] + [str(i + 1) for i in range(self.n)],
            [str(code) for code in draw.sample(range(10000, 99999), self.m + self.n)],
        ][style]
        self.numbered = style > 1
        self.sites, self.customers = names[: self.m], names[self.m :]
        self.costs = [float(draw.randint(100, 999)) for _ in self.sites]
        self.weights = [float(draw.randint(2, 60)) for _ in self.customers]
        self.links = np.array([[self._number() for _ in self.sites] for _ in self.customers])
        self.points = [(self._number(), self._number()) for _ in names]

    def _number(self):
        return float(round(self.draw.uniform(1, self.top), self.digits))

    def _maybe(self, chance=0.5):
        return self.draw.random() < chance

    def _problem(self, priced=True, weighted=True, **changes):
        costs = self.costs if priced else [self.DEFAULT_COST] * self.m
        return Problem(
            self.sites, self.customers, costs, self.weights if weighted else [1] * self.n, self.links
        )._replace(**changes)

    def _distances(self):
        return np.array([[math.dist(c, s) for s in self.points[: self.m]] for c in self.points[self.m :]])

    def _with_gaps(self):
        if self._maybe(0.3):
            for row in self.links[1:]:
                row[self.draw.randrange(self.m)] = np.inf

    def _text(self, rows, separator=""):
        separator = separator or self.draw.choice(",,;\t|")
        gap = self.draw.choice(["", "-", "NaN", "#N/A"])

        def cell(value):
            if not isinstance(value, float):
                return value
            return gap if value == np.inf else f"{value:.12g}".replace(".", "," if separator == ";" else ".")

        stream = io.StringIO()
        title = [["Our network, second draft"], []] * self._maybe(0.15)
        csv.writer(stream, delimiter=separator).writerows([*title, *([*map(cell, row)] for row in rows)])
        return stream.getvalue().encode()

    def _table(self, columns):
        """With spare columns, and all in any order."""
        count = len(next(iter(columns.values())))
        spare = {
            "notes": [self.draw.choice(["", "call first", "ok"]) for _ in range(count)],
            "year": [self.draw.choice(["2021", "2022"]) for _ in range(count)],
            "rating": [self._number() for _ in range(count)],
        }
        headings = [*columns, *(heading for heading in spare if self._maybe(0.25))]
        if self._maybe():
            self.draw.shuffle(headings)
        return self._text([headings, *zip(*((columns | spare)[heading] for heading in headings), strict=True)])

    def _placed(self, points):
        x, y = self.draw.choice([("x", "y"), ("X", "Y"), ("XCOORD.", "YCOORD."), ("x (km)", "y (km)")])
        return {x: [point[0] for point in points], y: [point[1] for point in points]}

    def _lists(self, placed):
        choose = self.draw.choice
        sites = {choose([*SITE, "name"]): self.sites, choose(COST): self.costs}
        sites |= {choose(CAPACITY): [500.0] * self.m} if self._maybe() else {}
        customers = {choose([*CUSTOMER, "name"]): self.customers, choose(WEIGHT): self.weights}
        if placed:
            sites, customers = (
                sites | self._placed(self.points[: self.m]),
                customers | self._placed(self.points[self.m :]),
            )
        names = choose([("sites.csv", "customers.csv"), ("Warehouses", "Demand"), ("one", "two")])
        return [(names[0], self._table(sites)), (names[1], self._table(customers))]

    def one_list(self):
        columns = {
            self.draw.choice(["type", "Role", "kind"]): ["site"] * self.m + ["customer"] * self.n,
            self.draw.choice(["name", "ID", "Location"]): self.sites + self.customers,
            self.draw.choice(COST): self.costs + [""] * self.n,
            self.draw.choice(WEIGHT): [""] * self.m + self.weights,
        }
        return [("a", self._table(columns | self._placed(self.points)))], self._problem(links=self._distances())

    def two_lists(self):
        return self.draw.sample(self._lists(placed=True), 2), self._problem(links=self._distances())

    def _matrix(self, by_site, priced, weighted, corner, spare=True):
        choose = self.draw.choice
        across = [[name, *column] for name, column in zip(self.sites, self.links.T.tolist(), strict=True)]
        if weighted:
            across.insert(choose([0, len(across)]), [choose(WEIGHT), *self.weights])
        rows = [[*row] for row in zip([corner, *self.customers], *across, strict=True)]
        for label, values, wanted in (
            (choose(COST), self.costs, priced),
            (choose(CAPACITY), [500.0] * self.m, spare and self._maybe(0.3)),
        ):
            if wanted:
                of_site = dict(zip(self.sites, values, strict=True))
                rows.insert(choose([1, len(rows)]), [label, *(of_site.get(name, "") for name in rows[0][1:])])
        return [[*row] for row in zip(*rows, strict=True)] if by_site else rows

    def matrix(self):
        self._with_gaps()
        by_site, priced, weighted = self._maybe(), self._maybe(), self._maybe()
        # With nothing that tells, the rows are customers.
        corners = SITE if by_site else CUSTOMER
        corner = self.draw.choice(corners + ["", "", "ID", "Name"] * (priced or weighted or not by_site))
        return [("a", self._text(self._matrix(by_site, priced, weighted, corner)))], self._problem(priced, weighted)

    def matrix_without_row_names(self):
        self.sites = self.draw.sample(WORDS, self.m) if self.numbered else self.sites
        weighted, self.plain = self._maybe(), False
        rows = [row[1:] for row in self._matrix(False, False, weighted, "", spare=False)]
        return [("a", self._text(rows))], self._problem(False, weighted, customers=[None] * self.n)

    def _links(self, priced, weighted, any_way=False):
        choose = self.draw.choice
        pairs = [(i, j) for j in range(self.m) for i in range(self.n) if self.links[i, j] < np.inf]
        pairs = choose([pairs, sorted(pairs), self.draw.sample(pairs, len(pairs))])
        ends = choose(
            [(choose(SITE), choose(CUSTOMER))] * 3 + [("from", "to"), ("origin_id", "destination_id"), ("a", "b")]
        )
        ends = ends[::-1] if any_way and ends[0] in ("from", "origin_id") and self._maybe() else ends
        self.plain &= ends[0] in SITE
        columns = {
            ends[0]: [self.sites[j] for _, j in pairs],
            ends[1]: [self.customers[i] for i, _ in pairs],
            choose(LINK): [float(self.links[pair]) for pair in pairs],
        }
        columns |= {choose(COST): [self.costs[j] for _, j in pairs]} if priced else {}
        return self._table(columns | ({choose(WEIGHT): [self.weights[i] for i, _ in pairs]} if weighted else {}))

    def links_alone(self):
        self._with_gaps()
        priced, weighted = self._maybe(), self._maybe()
        return [("a", self._links(priced, weighted))], self._problem(priced, weighted)

    def joined(self):
        self._with_gaps()
        any_way = self.sites != self.customers
        by_site = any_way and self._maybe()
        costs = (
            self._links(False, False, any_way) if self._maybe() else self._text(self._matrix(by_site, False, False, ""))
        )
        files = [*self._lists(placed=self._maybe()), (self.draw.choice(["Distances", "costs.csv", "Sheet3"]), costs)]
        return self.draw.sample(files, 3), self._problem()

    def benchmark(self):
        m, n, links, self.plain = self.m, self.n, self.links, False
        pairs = [[500.0, cost] for cost in self.costs]
        cap = [line for weight, row in zip(self.weights, links, strict=True) for line in ([weight], row)]
        layouts = [
            ([[m, n], *pairs, *cap], False),
            ([[m, n], *pairs, *([weight, *row] for weight, row in zip(self.weights, links, strict=True))], False),
            ([[m, n], *pairs, self.weights, *links.T], False),
            ([[m, n], *pairs, self.weights, *links.T, [4321]], False),
            ([[m, n], self.weights, [500] * m, self.costs, *links.T], True),
            ([[n, m], *links, self.weights, self.costs, [500] * m], False),
            ([[m, n, 0], *([j + 1, cost, *links[:, j]] for j, cost in enumerate(self.costs))], False),
        ]
        records, weighted = self.draw.choice(layouts)
        width = self.draw.choice([4, 7, 10, 99])
        lines = [record[at : at + width] for record in records for at in range(0, len(record), width)]
        text = self.draw.choice(["\n"] * 9 + [" "] * int(records[-1][0] != 4321)).join(
            " ".join(f"{value:g}" for value in line) for line in lines
        )
        return [("a", text.encode())], self._problem(True, weighted, sites=[None] * m, customers=[None] * n)

    def points_with_capacities(self):
        lines = [f"{self.m} {self.n}"]
        lines += [f"{cost} 500 {x} {y}" for cost, (x, y) in zip(self.costs, self.points, strict=False)]
        lines += [f"{weight} {x} {y}" for weight, (x, y) in zip(self.weights, self.points[self.m :], strict=True)]
        problem = self._problem(True, False, sites=[None] * self.m, customers=[None] * self.n, links=self._distances())
        return [("a", "\n".join(lines).encode())], problem

    def _nodes(self, links, weights=None):
        names = [str(node + 1) for node in range(len(links))]
        return Problem(names, names, [self.DEFAULT_COST] * len(links), weights or [1] * len(links), links)

    def graph(self):
        count = self.n + 1
        edges = {(self.draw.randrange(b), b): self._number() for b in [*range(1, count)] * 2}
        ways = np.where(np.eye(count), 0, np.inf)
        for (a, b), length in edges.items():
            ways[a, b] = ways[b, a] = length
        for via in range(count):
            ways = np.minimum(ways, ways[:, [via]] + ways[via])
        lines = [f"{count} {len(edges)} 2", *(f"{a + 1} {b + 1} {length:g}" for (a, b), length in edges.items())]
        return [("a", "\n".join(lines).encode())], self._nodes(ways)

    def tsplib_matrix(self):
        count = self.n
        ways = np.triu([[self._number() for _ in range(count)] for _ in range(count)], 1)
        ways += ways.T
        half, diagonal, by = (self.draw.choice(words) for words in (["UPPER", "LOWER"], ["", "_DIAG"], ["ROW", "COL"]))
        cells = [(a, b) if by == "ROW" else (b, a) for a in range(count) for b in range(count)]
        given = [ways[i, j] for i, j in cells if (i == j and diagonal) or (i != j and (i < j) == (half == "UPPER"))]
        text = f"DIMENSION : {count}\nEDGE_WEIGHT_FORMAT: {half}{diagonal}_{by}\nEDGE_WEIGHT_SECTION\n"
        text += " ".join(map(str, given)) + "\nDEMAND_SECTION\n"
        text += "".join(f"{i + 1} {weight}\n" for i, weight in enumerate(self.weights))
        return [("a", text.encode())], self._nodes(ways, self.weights)

    def spaced(self):
        headings = {"CUST NO.": [str(i + 1) for i in range(self.n)], "XCOORD.": [x for x, _ in self.points[self.m :]]}
        headings |= {"YCOORD.": [y for _, y in self.points[self.m :]], "DEMAND": self.weights}
        headings |= {heading: [self._number() for _ in self.weights] for heading in ("READY TIME", "DUE DATE")}
        order = self.draw.sample(list(headings), len(headings))
        align = self.draw.choice([">12", "<12", ""])
        rows = [order, *zip(*(map(str, headings[heading]) for heading in order), strict=True)]
        text = "\n".join(" ".join(format(cell, align) for cell in row) for row in rows)
        ways = np.array([[math.dist(a, b) for a in self.points[self.m :]] for b in self.points[self.m :]])
        problem = self._nodes(ways, self.weights)._replace(sites=[None] * self.n, customers=[None] * self.n)
        return [("a", text.encode())], problem

    def geojson(self):
        points = [(self.draw.uniform(-9, 9), 0.0) for _ in self.points]  # along the equator, a degree has one length
        cost, weight = self.draw.choice(COST), self.draw.choice(WEIGHT)
        facts = [{"name": name, "type": "site", cost: its} for name, its in zip(self.sites, self.costs, strict=True)]
        facts += [
            {weight: its, "type": "customer", "name": name}
            for name, its in zip(self.customers, self.weights, strict=True)
        ]
        features = [
            {"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": point}}
            for properties, point in zip(facts, points, strict=True)
        ]
        self.points = points
        text = json.dumps({"type": "FeatureCollection", "features": features}, indent=self.draw.choice([None, 1]))
        return [("a", text.encode())], self._problem(links=self._distances() * 111.19508)

    def _fewer_sites_with_names(self):
        self.m = min(self.m, self.n)
        names = self.draw.sample(WORDS, self.m + self.n)
        self.sites, self.customers = names[: self.m], names[self.m :]
        self.links, self.costs = self.links[:, : self.m], self.costs[: self.m]

    def _pairs(self):
        costs = self.links.tolist()
        return [[site, name, costs[i][j]] for j, site in enumerate(self.sites) for i, name in enumerate(self.customers)]

    def _headings(self):
        return [self.draw.choice(words) for words in (SITE, CUSTOMER, LINK)]

    def _saved(self, rows):
        return [("a", saved(workbook(Data=rows)) if self._maybe(0.3) else self._text(rows))]

    def _degrees(self, count):
        north, east = self.draw.choice([(50, 10), (39, 33), (35, -90), (-23, -48), (23, 113), (55, 38)])
        return [[round(middle + self.draw.uniform(-1, 1), 5) for middle in (north, east)] for _ in range(count)]

    def from_and_to(self):
        self._fewer_sites_with_names()
        by_site, words = self._maybe(), self.draw.choice([("From", "To"), ("origin", "destination"), ("Von", "Nach")])
        corner = self.draw.choice([" \\ ", "/", "\\"]).join(words if by_site else words[::-1])
        return self._saved(self._matrix(by_site, False, False, corner, spare=False)), self._problem(False, False)

    def sites_down_an_empty_corner(self):
        self._fewer_sites_with_names()
        self.answer = "--rows costs-by-site"
        return self._saved(self._matrix(True, False, False, "", spare=False)), self._problem(False, False)

    def degrees_in_another_language(self):
        names, points = self.draw.sample(WORDS, self.n + 1), np.array(self._degrees(self.n + 1))
        north, east = self.draw.choice(
            [("Enlem", "Boylam"), ("Широта", "Долгота"), ("纬度", "经度"), ("Leveys", "Pituus")]
        )
        columns = dict(self.draw.sample([(north, points[:, 0].tolist()), (east, points[:, 1].tolist())], 2))
        columns |= {"Talep": [float(self.draw.randint(1, 60)) for _ in names]} if self._maybe() else {}
        self.plain, self.answer = False, f'--column "latitude={north}" --column "longitude={east}"'
        up, around = np.radians(points.T)
        at = np.c_[np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)]
        km = 2 * 6371.0088 * np.arcsin(np.linalg.norm(at[:, None] - at, axis=2) / 2)
        rows = [[self.draw.choice(["Yer", ""]), *columns], *zip(names, *columns.values(), strict=True)]
        return self._saved(rows), self._nodes(km)._replace(sites=names, customers=names)

    def links_with_positions(self):
        self._fewer_sites_with_names()
        at = dict(zip(self.sites + self.customers, self._degrees(self.m + self.n), strict=True))
        ends = self.draw.choice([("station", "district"), ("from", "to"), ("depot", "school")])
        axes = self.draw.choice([("lat", "lon"), ("latitude", "longitude"), ("y", "x"), ("lat", "long")])
        header = [*ends, *(f"{end}_{axis}" for end in ends for axis in axes), self.draw.choice(LINK)]
        rows = [[site, customer, *at[site], *at[customer], cost] for site, customer, cost in self._pairs()]
        return self._saved([header, *rows]), self._problem(False, False)

    def two_tiers(self):
        self._fewer_sites_with_names()
        tiers = self.draw.choice([("plant", "warehouse"), ("Supplier", "Factory"), ("hub_id", "depot_id")])
        self.note = f"may also be a list of links in which '{tiers[1]}' has the sites"
        return self._saved([[*tiers, self.draw.choice(LINK)], *self._pairs()]), self._problem(False, False)

    def a_sheet_for_each_site(self):
        self._fewer_sites_with_names()
        header, start, self.note = self._headings(), self._maybe(), "Joined into one list of links"
        pieces = groupby(self._pairs(), lambda row: row[0])
        sheets = {site: [row[start:] for row in (header, *rows)] for site, rows in pieces}
        files = [(f"{site}.csv", self._text(rows, ";")) for site, rows in sheets.items()]
        return files if self._maybe() else [("a", saved(workbook(**sheets)))], self._problem(False, False)

    def demand_by_month(self):
        months, self.note = self.draw.choice([["Jan", "Feb"], ["flour", "salt", "oil"], ["1", "2"]]), "sum of its rows"
        parts = [[name, month, float(self.draw.randint(0, 30))] for name in self.customers for month in months]
        parts[:: len(months)] = [[name, month, part + 1] for name, month, part in parts[:: len(months)]]
        self.weights = [sum(part for its, _, part in parts if its == name) for name in self.customers]
        self.draw.shuffle(parts)
        header = [self.draw.choice(CUSTOMER), self.draw.choice(["month", "product"]), self.draw.choice(WEIGHT)]
        files = [("a", self._text([self._headings(), *self._pairs()])), ("b", self._text([header, *parts]))]
        return self.draw.sample(files, 2), self._problem(False)

    def merged_and_hidden(self):
        title = [["Our lanes"]] * self._maybe()
        rows = [[*row, self.costs[self.sites.index(row[0])]] for row in self._pairs()]
        sheet = workbook(Data=[*title, [*self._headings(), self.draw.choice(COST)], *rows]).active
        for top in range(len(title) + 2, sheet.max_row, self.n):
            for column in "AD":
                sheet.merge_cells(f"{column}{top}:{column}{top + self.n - 1}")
        if title:
            sheet.merge_cells("A1:D1")
        sheet.row_dimensions[sheet.max_row].hidden = True
        self.note = f"read all the same: row {sheet.max_row} of"
        return [("a", saved(sheet.parent))], self._problem(True, False)

    def merged_rates(self):
        for row in self.links[1::2]:
            row[1] = row[0]
        sheet = workbook(Data=self._matrix(False, False, False, "customer", spare=False)).active
        for number in range(3, self.n + 2, 2):
            sheet.merge_cells(f"B{number}:C{number}")
        self.note = "B3:C3"
        return [("a", saved(sheet.parent))], self._problem(False, False)

    def side_by_side(self):
        prices = [[self.draw.choice(SITE), self.draw.choice(COST)], *zip(self.sites, self.costs, strict=True)]
        left, right = self.draw.sample([[self._headings(), *self._pairs()], prices], 2)
        left, right = ([*its, *[[""] * len(its[0])] * (self.m * self.n + 1 - len(its))] for its in (left, right))
        self.note = "side by side"
        return self._saved([[*a, "", *b] for a, b in zip(left, right, strict=True)]), self._problem(True, False)

    def names_at_the_end(self):
        names, points = self.draw.sample(WORDS, self.n), self.points[self.m :]
        form = self.draw.choice(["{}", "< {} >"])
        rows = [
            f"{x} {y} {weight} {form.format(name)}"
            for (x, y), weight, name in zip(points, self.weights, names, strict=True)
        ]
        ways = np.array([[math.dist(a, b) for a in points] for b in points])
        problem = self._nodes(ways, self.weights)._replace(sites=names, customers=names)
        return [("a", "\n".join(["x y demand name", *rows]).encode())], problem

    def a_number_for_no_route(self):
        number = self.draw.choice([9999, 999999, 2147483647, 10**9])
        rows = self._matrix(False, False, False, "customer", spare=False)
        rows[-1][-1], self.links[-1, -1], self.answer = float(number), np.inf, f"--no-link {number}"
        return self._saved(rows), self._problem(False, False)

    def subtotals(self):
        header, *rows = self._matrix(False, False, False, "customer", spare=False)
        label = self.draw.choice(["{} Total", "Total {}", "Subtotal", "Summe {}", *["{}"] * (self.n > 3)])
        groups = {"Coast": rows[: self.n // 2], "Hills": rows[self.n // 2 :]} if self.n > 3 else {"Coast": rows}
        above, rows = self._maybe(), [header, ["opening cost", *self.costs]]
        for region, group in groups.items():
            total = [label.format(region), *np.sum([row[1:] for row in group], axis=0).tolist()]
            rows += [total, *group] if above else [*group, total]
        rows += [["Grand Total", *self.links.sum(axis=0).tolist()]] * self._maybe()
        turned = [[*row] for row in zip(*rows, strict=True)]
        rows = [[*row[1:], row[0]] for row in rows] if self._maybe(0.3) and not self.numbered else rows
        return self._saved(turned if self._maybe(0.3) else rows), self._problem(True, False)

    def links_with_totals(self):
        rows, self.note = [self._headings()], "Left out as totals"
        ends = self.draw.choice([("{}", "Total"), ("{} Total", ""), ("{}", "Subtotal"), ("Total", "")])
        for site, group in groupby(self._pairs(), lambda row: row[0]):
            rows += (group := [*group])
            rows.append([ends[0].format(site), ends[1], sum(row[2] for row in group)])
        return self._saved(rows), self._problem(False, False)

    def times(self):
        self.links, self.note = self.links.round(), "read as minutes"
        rows = (
            self._matrix(False, False, False, "customer", False)
            if self._maybe()
            else [self._headings(), *self._pairs()]
        )
        in_workbook = self._maybe()

        def time(minutes):
            return datetime.timedelta(minutes=minutes) if in_workbook else f"{minutes // 60:.0f}:{minutes % 60:02.0f}"

        rows = [[time(cell) if isinstance(cell, float) else cell for cell in row] for row in rows]
        return [("a", saved(workbook(Data=rows)) if in_workbook else self._text(rows))], self._problem(False, False)

    def a_site_twice(self):
        for its in (self.sites, self.costs, self.points):
            its.insert(0, its[0])
        self.m, self.note = self.m + 1, f"twice, or at one place: '{self.sites[0]}'"
        return self.one_list()


LAYOUTS = [name for name, value in vars(Writer).items() if callable(value) and not name.startswith("_")]
