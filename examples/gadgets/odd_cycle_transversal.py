"""A local problem of our own: can at most k vertices be deleted so that the rest is bipartite?"""

from problems import Local, SizedGraphProblem


class OddCycleTransversal(SizedGraphProblem):
    local = Local(values={"left": 0, "right": 0, "deleted": 1}, allows=lambda u, v: u != v or u == "deleted")
