"""The algorithms word for word, in slow plain Python. Each returns (opened, connected) as sets, client by client."""

import math

import networkx as nx

INF = math.inf


def decisions(trace):
    return [(set(arrival.opened), set(arrival.connected)) for arrival in trace.arrivals]


def nearest(row, opened):
    return min((row[j] for j in opened), default=INF)


def ranked(row, among):
    return sorted(among, key=lambda j: (row[j], j))


def k_primal_dual(scenario, beta=1.0):
    fees, rows, needs = scenario.opening_costs.tolist(), scenario.matrix.tolist(), scenario.needs.tolist()
    opened, result = set(), []

    def dearest(v):
        return ([*sorted(rows[v][j] for j in opened), *[INF] * needs[v]])[needs[v] - 1]

    for u, row in enumerate(rows):
        before = set(opened)
        while prices := {
            z: row[z] + beta * fees[z] - sum(max(dearest(v) - rows[v][z], 0) for v in range(u))
            for z in range(len(fees))
            if z not in opened
        }:
            z = min(prices, key=prices.get)
            if not prices[z] < dearest(u):
                break
            opened.add(z)
        result.append((opened - before, set(ranked(row, opened)[: needs[u]])))
    return result


def primal_dual(scenario):
    """The inner algorithm's open set after each client."""
    fees, rows = scenario.opening_costs.tolist(), scenario.matrix.tolist()
    opened = {min(range(len(fees)), key=lambda z: fees[z] + rows[0][z])}
    yield set(opened)
    for u in range(1, len(rows)):
        surplus = {
            z: sum(max(nearest(row, opened) - row[z], 0) for row in rows[: u + 1]) - fees[z]
            for z in range(len(fees))
            if z not in opened
        }
        if surplus and max(surplus.values()) > 0:
            opened.add(max(surplus, key=surplus.get))
        yield set(opened)


def fotakis(scenario, x):
    """The inner algorithm's open set after each client."""
    fees, costs, plain = scenario.opening_costs.tolist(), scenario.matrix.tolist(), scenario.distances.tolist()
    least = min((fee for fee in fees if fee), default=1)
    fees = [fee and least * 2 ** math.floor(math.log2(fee / least)) for fee in fees]
    opened, waiting = set(), []

    def apart(u, v):
        if scenario.costs.metric:
            return scenario.costs.between(scenario.client_points[[u]], scenario.client_points[[v]]).item()
        return 0 if u == v else min(a + b for a, b in zip(plain[u], plain[v], strict=True))

    def cheapest_near(centre, w, radius):
        near = [z for z in range(len(fees)) if z not in opened and min(plain[w][z], plain[centre][z]) <= radius]
        return min(near, key=lambda z: (fees[z], plain[centre][z]), default=None)

    def half_radius(u, shares):
        radii = sorted(apart(u, v) for v in shares)
        return next(
            r for r in radii if sum(s for v, s in shares.items() if apart(u, v) <= r) > sum(shares.values()) / 2
        )

    for w in range(len(costs)):
        waiting.append(w)
        radius = nearest(plain[w], opened) / x
        ball = [u for u in waiting if apart(u, w) <= radius]
        if ball == [w]:
            while (z := cheapest_near(w, w, nearest(plain[w], opened) / x)) is not None:
                if not 0 < nearest(costs[w], opened) >= fees[z]:
                    break
                opened.add(z)
        elif radius > 0:
            shares = {u: nearest(costs[u], opened) for u in ball}
            z = cheapest_near(min(ball, key=lambda u: half_radius(u, shares)), w, radius)
            if z is not None and fees[z] <= sum(shares.values()):
                opened.add(z)
                waiting = [u for u in waiting if u not in ball]
        yield set(opened)


def framework(scenario, inner_sets):
    fees, opened, result = scenario.opening_costs.tolist(), set(), []
    for i, (row, need, inner) in enumerate(zip(scenario.matrix.tolist(), scenario.needs, inner_sets, strict=True)):
        before, first = set(opened), ranked(row, inner)[0]
        opened |= inner
        others = set(range(len(fees))) - {first}
        if i == 0:
            opened |= set(sorted(others, key=lambda j: (fees[j], row[j], j))[: need - 1])
        opened |= set(ranked(fees, others - opened)[: max(need - len(opened), 0)])
        result.append((opened - before, {first, *ranked(row, opened - {first})[: need - 1]}))
    return result


def nonmetric(scenario, alpha):
    """Section 2.2 with `unit=1`. Also returns the number of increases in each round, and the opening fractions."""
    graph, result, increases = nx.DiGraph(), [], []
    for j, fee in enumerate(scenario.opening_costs.tolist()):
        graph.add_edge("root", j, cost=fee, fraction=float(fee == 0), bought=False)
    facilities = list(graph["root"])
    for row, need in zip(scenario.matrix.tolist(), scenario.needs, strict=True):
        live = [j for j in facilities if row[j] < INF]
        for j in live:
            graph.add_edge(j, "client", cost=row[j], fraction=float(row[j] == 0), bought=False)
        was_open, connected = {j for j in facilities if graph["root"][j]["bought"]}, set()
        while len(connected) < need:
            paths = {j: (graph["root"][j], graph[j]["client"]) for j in live}
            increases.append(_raise_until_unit_flow(graph.subgraph(["root", "client", *live])))
            for *_, edge in graph.edges(data=True):
                edge["bought"] |= edge["fraction"] > alpha
            if not any(all(edge["bought"] for edge in path) for path in paths.values()):
                for edge in min(paths.values(), key=lambda path: sum(e["cost"] for e in path if not e["bought"])):
                    edge["bought"] = True
            connected |= {j for j in live if all(edge["bought"] for edge in paths[j])}
            live = [j for j in live if j not in connected]
        graph.remove_node("client")
        result.append(({j for j in facilities if graph["root"][j]["bought"]} - was_open, connected))
    return result, increases, [graph["root"][j]["fraction"] for j in facilities]


def _raise_until_unit_flow(graph):
    count, one = 0, 2**60
    while True:
        # NetworkX's cuts are exact only on whole numbers. The client edge's extra 1 gives ties to the opening edge.
        network = nx.DiGraph()
        for u, v, fraction in graph.edges(data="fraction"):
            network.add_edge(u, v, capacity=int(fraction * one) + (v == "client"))
        if nx.maximum_flow_value(network, "root", "client") >= one * (1 - 1e-12):
            return count
        _, (near, far) = nx.minimum_cut(network, "root", "client")
        cut = [graph[u][v] for u, v in network.edges if u in near and v in far]
        for edge in cut:
            edge["fraction"] = edge["fraction"] * (1 + 1 / edge["cost"]) + 1 / (len(cut) * edge["cost"])
        count += 1


def k_flow(scenario, thresholds, pace):
    """In small increases: the fastest edge grows by `pace` of itself. Also gives each client's fractions."""
    f, m = scenario.opening_costs.tolist(), len(scenario.facilities)
    y, opened, made, fractions = [float(cost == 0) for cost in f], set(), [], []
    for t, (row, k) in enumerate(zip(scenario.matrix.tolist(), scenario.needs, strict=True), 1):
        x, reach = [float(cost == 0) for cost in row], [j for j in range(m) if row[j] < INF]
        while sum(min(y[j], x[j]) for j in reach) < k:
            cut = [(y, j, f[j]) if y[j] <= x[j] else (x, j, row[j]) for j in reach if min(y[j], x[j]) < 1]
            time = pace * min(cost for _, _, cost in cut)
            for edges, j, cost in cut:
                edges[j] = min(1, edges[j] + time * (edges[j] + 1 / len(cut)) / cost)
        paths = [j for j in reach if min(y[j], x[j]) > thresholds(t)[j]]
        prices = [row[j] + (0 if j in opened else f[j]) for j in range(m)]
        paths += ranked(prices, set(reach) - set(paths))[: max(0, k - len(paths))]
        chosen = set(sorted({*paths, *opened}, key=lambda j: (row[j], j not in opened, j))[:k])
        made.append((chosen - opened, chosen))
        fractions.append((list(y), x))
        opened |= chosen
    return made, fractions
