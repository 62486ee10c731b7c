"""An instance from which no reduction starts: it is shown alone, with its answer."""

from collections.abc import Iterator
from typing import Any

from bnsl_hardness.play.board import NO_ANSWERS, Board, Message, said
from problems import Problem
from problems.shapes.anatomy import anatomy
from solvers import solve


class AloneBoard(Board):
    def build(self) -> Problem:
        return self.source

    def solved(self) -> Iterator[Message]:
        picture = self.pictures["source"]
        if anatomy(type(self.source)).asks_for_optimum(self.source):
            best = solve(self.source, time_limit=self.seconds)
            texts = {"optimal": f"The optimum is {best.value}.", "no": "There is no solution."}
            text = texts.get(best.status, "Time ran out, so the optimum is unknown.")
            yield NO_ANSWERS | {"source": picture.to_json(best.certificate)} | said("plain", text)
            return
        yield NO_ANSWERS | {"source_answer": "solving"} | said("busy", "Solving…")
        (side := picture.side()).decide(self.seconds)
        side.find_best(self.seconds)
        text = (
            "Time ran out, so the answer is unknown." if side.answer == "unknown" else f"The answer is {side.answer}."
        )
        drawn = picture.to_json(side.certificate, is_best=side.answer == "no")
        yield {"source": drawn, "source_answer": side.answer} | said("plain", text)

    def _valid(self, image: Problem, side: str, certificate: Any, message: Message) -> Iterator[Message]:
        yield message | {"source_answer": "yes"} | said("good", "That is valid.")

    def _traces(self, image: Problem) -> Message:
        return {"traces": {}}
