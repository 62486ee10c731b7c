"""Under `auto`, `sat` gives way on a long weighted equation, which a table of totals may settle at once."""

from math import inf

from problems.model import Model
from problems.model.expressions import All, NotNegative
from solvers.runtime.progress import Deadline, OutOfSteps, Share

_FEW_TERMS = 8


class FirstTurn(Share):
    """`sat` shows it the model, so that no other model has to be built twice."""

    def __init__(self, deadline: Deadline) -> None:
        super().__init__(deadline, inf)
        self.gave_way = False

    def look_at(self, model: Model) -> None:
        """Raises OutOfSteps if the model bounds a long sum of unequal weights from both sides."""
        sums = set()
        for required in model.conditions:
            for part in required.parts if type(required) is All else [required]:
                if type(part) is NotNegative and len(part.sum.terms) > _FEW_TERMS:
                    sums.add(tuple([weight for weight, _ in part.sum.terms]))
        for weights in sums:
            if len(set(map(abs, weights))) > 1 and tuple([-weight for weight in weights]) in sums:
                self.gave_way = True
                raise OutOfSteps
