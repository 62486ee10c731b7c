"""Writes a networkx graph in each layout that is read. Weights go along where the layout has a place for them."""

import json
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx


class Layout(NamedTuple):
    write: Callable
    has: str
    """Of: lone (vertices without edges), arcs, weights, names. Without names, vertices are numbered from `first`."""
    first: int = 1


def lines(*parts):
    return "".join(f"{line}\n" for part in parts for line in ([part] if isinstance(part, str) else part))


def rows(g, pattern, first=1):
    number = {v: i for i, v in enumerate(g, first)}
    return [
        pattern.format(u=u, v=v, w=w, i=number[u], j=number[v], k=k, k0=k - 1)
        for k, (u, v, w) in enumerate(g.edges(data="weight"), 1)
    ]


def matrix(g, separator=" ", cell="{}"):
    return [separator.join(cell.format(g[u].get(v, {}).get("weight", 0)) for v in g) for u in g]


def bits(g):
    return ["".join(str(int(g.has_edge(u, v))) for v in g) for u in g]


def labelled(g, corner, separator):
    return lines(corner + separator.join(g), map(f"{{}}{separator}{{}}".format, g, matrix(g, separator)))


def arrow(g):
    return "->" if g.is_directed() else "--"


def metis(g):
    number = {v: i for i, v in enumerate(g, 1)}
    lists = (" ".join(f"{number[u]} {g[v][u]['weight']}" for u in g[v]) for v in g)
    return lines("% a comment", f"{len(g)} {g.size()} 001", lists)


def matrix_market(g):
    banner = f"%%MatrixMarket matrix coordinate integer {'general' if g.is_directed() else 'symmetric'}"
    return lines(banner, "%", f"{len(g)} {len(g)} {g.size()}", rows(g, "{i} {j} {w}"))


def digraph6(g):
    code = "".join(bits(g)) + "00000"
    return "&" + chr(63 + len(g)) + "".join(chr(63 + int(code[i : i + 6], 2)) for i in range(0, len(g) ** 2, 6))


def d3(g):
    links = [{"source": list(g).index(u), "target": list(g).index(v), "value": w} for u, v, w in g.edges(data="weight")]
    return json.dumps({"nodes": [{"name": v} for v in g], "links": links}, indent=1)


def cytoscape_json(g):
    return json.dumps(nx.cytoscape_data(g))


ALL = "lone arcs weights names"
TABLE = "arcs weights names"
LAYOUTS = {
    "edge list": Layout(lambda g: lines(nx.generate_edgelist(g)), TABLE),
    "csv": Layout(lambda g: lines("weight,Target,Source", rows(g, "{w},{v},{u}")), TABLE),
    "titles with affixes": Layout(lambda g: lines("id\tToNode\tFromNode\tcost", rows(g, "{k}\t{v}\t{u}\t{w}")), TABLE),
    "pandas": Layout(lambda g: lines(",u,v,weight", rows(g, "{k0},{u},{v},{w}")), TABLE),
    "pandas with tabs": Layout(lambda g: lines("\t0\t1", rows(g, "{k0}\t{u}\t{v}")), "arcs names"),
    "database": Layout(lambda g: lines("id,gene_a,gene_b", rows(g, "{k},{u},{v}")), "arcs names"),
    "write.csv": Layout(lambda g: lines('"","V1","V2"', rows(g, '"{k}",{i},{j}')), "arcs"),
    "write.table": Layout(lambda g: lines('"V1" "V2" "weight"', rows(g, '"{k}" "{u}" "{v}" {w}')), TABLE),
    "write.table, bare": Layout(lambda g: lines("from to", rows(g, "{k} {u} {v}")), "arcs names"),
    "cytoscape table": Layout(lambda g: lines("SUID,interaction,name", rows(g, "{k},pp,{u} (pp) {v}")), "arcs names"),
    "cytoscape json": Layout(cytoscape_json, ALL),
    "sif": Layout(lambda g: lines(rows(g, "{u}\tinteracts with\t{v}"), nx.isolates(g)), "lone arcs names"),
    "arrows": Layout(lambda g: lines(rows(g, f"{{u}} {arrow(g)} {{v}}: {{w}}"), nx.isolates(g)), ALL),
    "arrows back": Layout(lambda g: lines(rows(g, "{v}<-{u};")), "arcs names"),
    "tuples": Layout(lambda g: lines(map(str, g.edges(data="weight"))), TABLE),
    "edge view": Layout(lambda g: repr(g.edges(data=True)), TABLE),
    "json pairs": Layout(lambda g: json.dumps(list(g.edges), indent=2), "arcs names"),
    "adjlist": Layout(lambda g: lines("#x.py", "# GMT Mon", "# ", nx.generate_adjlist(g)), "lone arcs names"),
    "colons": Layout(lambda g: lines(f"{v}: {', '.join(g[v])}" for v in g), "lone arcs names"),
    "matrix": Layout(lambda g: lines(matrix(g, cell="{:.18e}")), "lone arcs weights", 0),
    "counted matrix": Layout(lambda g: lines(str(len(g)), matrix(g)), "lone arcs weights", 0),
    "bit rows": Layout(lambda g: lines(bits(g)), "lone arcs", 0),
    "printed matrix": Layout(lambda g: str(nx.to_numpy_array(g)), "lone arcs weights", 0),
    "labelled matrix": Layout(lambda g: labelled(g, ",", ","), ALL),
    "matrix of write.table": Layout(lambda g: labelled(g, "", " "), ALL),
    "matrix with titles": Layout(lambda g: lines(";".join(g), matrix(g, ";")), ALL),
    "metis": Layout(metis, "lone weights"),
    "matrix market": Layout(matrix_market, "lone arcs weights"),
    "pajek": Layout(lambda g: lines(nx.generate_pajek(g)), ALL),
    "tgf": Layout(lambda g: lines(map("{} {}".format, range(1, 99), g), "#", rows(g, "{i} {j} {w}")), ALL),
    "digraph6": Layout(digraph6, "lone arcs", 0),
    "node-link": Layout(lambda g: json.dumps(nx.node_link_data(g, edges="edges")), ALL),
    "d3": Layout(d3, ALL),
    "gexf": Layout(lambda g: lines(nx.generate_gexf(g)), "lone arcs names"),
    "dot": Layout(
        lambda g: lines(f"{'di' * g.is_directed()}graph {{", g, rows(g, f"{{u}} {arrow(g)} {{v}} [weight={{w}}]"), "}"),
        ALL,
    ),
}
