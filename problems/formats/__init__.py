"""Reading and writing instances, score files and networks. docs/formats.md describes each format."""

from problems.formats.readers.json_instances import from_json, to_json
from problems.formats.reading import read, read_arcs
from problems.formats.writers.networks import network_from_json, network_json, to_bnlearn, to_graphml
from problems.formats.writers.score_files import to_jkl

__all__ = [
    "from_json",
    "network_from_json",
    "network_json",
    "read",
    "read_arcs",
    "to_bnlearn",
    "to_graphml",
    "to_jkl",
    "to_json",
]
