"""A problem's conditions as plain data, which give its checker and which the oracles read.

What a model means is in `words` (all that an author can write), `requirements` (the checker), `expressions`,
`decisions`, `items`, `layout`, `subgraphs`, `objective`, `helpers` and `intervals`. The rest only refuses a slip or
words a message: `slips/`, `guards/` and `blame`.
"""

from problems.model.decisions import Assignment, Choice, Order, Route, Subset
from problems.model.words import Model

__all__ = ["Assignment", "Choice", "Model", "Order", "Route", "Subset"]
