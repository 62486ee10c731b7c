"""Under `auto`, `sat` gives way on a long weighted equation, which a table of totals may settle at once."""

from math import inf

from problems.model import Model
from problems.model.expressions import All, NotNegative
from solvers.runtime.progress import Deadline, OutOfSteps, Share

_FEW_TERMS = 8


class FirstTurn(Share):
    """The deadline of `sat`'s first try. `sat` shows it the model, so that no other has to be built twice."""

    def __init__(self, deadline: Deadline) -> None:
        super().__init__(deadline, inf)
        self.gave_way = False

    def look_at(self, model: Model) -> None:
        """Raises OutOfSteps if the model bounds a long sum of unequal weights from both sides."""
        long_sums = set()  # the weights of each
        for required in model.conditions:
            for part in required.parts if isinstance(required, All) else [required]:
                if isinstance(part, NotNegative) and len(part.sum.terms) > _FEW_TERMS:
                    long_sums.add(tuple([weight for weight, _ in part.sum.terms]))
        for weights in long_sums:
            are_unequal = len(set(map(abs, weights))) > 1
            if are_unequal and tuple([-weight for weight in weights]) in long_sums:
                self.gave_way = True
                raise OutOfSteps
