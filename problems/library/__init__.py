"""The shipped problems, one per file. Each states its definition twice: in `model` or `local`, and in `check`."""

from problems.base import Problem
from problems.bnsl.extension import Extension
from problems.bnsl.instance import Instance
from problems.library.clique import Clique
from problems.library.clique_cover import CliqueCover
from problems.library.coloring import Coloring
from problems.library.directed_hamiltonian_path import DirectedHamiltonianPath
from problems.library.dominating_set import DominatingSet
from problems.library.exact_cover import ExactCover
from problems.library.feedback_arc_set import FeedbackArcSet
from problems.library.feedback_vertex_set import FeedbackVertexSet
from problems.library.hamiltonian_cycle import HamiltonianCycle
from problems.library.hamiltonian_path import HamiltonianPath
from problems.library.independent_set import IndependentSet
from problems.library.knapsack import Knapsack
from problems.library.max_cut import MaxCut
from problems.library.max_two_sat import MaxTwoSat
from problems.library.multicolored_clique import MulticoloredClique
from problems.library.multicolored_independent_set import MulticoloredIndependentSet
from problems.library.nae_three_sat import NaeThreeSat
from problems.library.one_in_three_sat import OneInThreeSat
from problems.library.partition import Partition
from problems.library.qubo import Qubo
from problems.library.sat import Sat
from problems.library.set_cover import SetCover
from problems.library.steiner_tree import SteinerTree
from problems.library.subset_sum import SubsetSum
from problems.library.three_sat import ThreeSat
from problems.library.tsp import Tsp
from problems.library.vertex_cover import VertexCover
from problems.library.zero_one_program import ZeroOneProgram

PROBLEMS: dict[str, type[Problem]] = {
    problem.name: problem
    for problem in (
        SetCover,
        Clique,
        HamiltonianPath,
        CliqueCover,
        MulticoloredClique,
        MulticoloredIndependentSet,
        Instance,
        Sat,
        VertexCover,
        IndependentSet,
        DominatingSet,
        Coloring,
        HamiltonianCycle,
        DirectedHamiltonianPath,
        FeedbackArcSet,
        SteinerTree,
        ExactCover,
        SubsetSum,
        Partition,
        Knapsack,
        Tsp,
        Qubo,
        ZeroOneProgram,
        ThreeSat,
        NaeThreeSat,
        OneInThreeSat,
        MaxTwoSat,
        MaxCut,
        FeedbackVertexSet,
        Extension,
    )
}


def is_shipped_problem(problem: type[Problem]) -> bool:
    """A user's class may have the same name."""
    return PROBLEMS.get(problem.name) is problem
