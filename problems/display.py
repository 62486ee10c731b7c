"""The hook through which instances and solutions draw themselves in Jupyter.

Drawing lives in the top layer, which this one may not import, so it is found as an entry point.
"""

from importlib.metadata import entry_points


def draw(item: object) -> str | None:
    for entry_point in entry_points(group="bnsl_hardness.display", name="svg"):
        picture: str | None = entry_point.load()(item)
        return picture
    return None
