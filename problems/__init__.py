"""Instances, certificates and their checkers. File formats are in `problems.formats`."""

import bnsl_guard

bnsl_guard.require()

from problems.base import ColoredGraphProblem, GraphProblem, Problem, SetSystemProblem, SizedGraphProblem
from problems.bnsl.constraints import (
    COPARENT,
    EDGES,
    MORAL,
    SKELETON,
    VERTICES,
    ComponentOrder,
    Constraint,
    Edgeless,
    Forest,
    MaxDegree,
    Treewidth,
)
from problems.bnsl.extension import Extension
from problems.bnsl.instance import Instance
from problems.bnsl.network import Solution
from problems.bnsl.normal_form import make_nice, zero_empty_scores
from problems.bnsl.partial_network import PartialNetwork
from problems.bnsl.real_scores import RealScores
from problems.bnsl.scores import Entry, Scores
from problems.errors import InputError, InvalidCertificate, LimitError, ModelError
from problems.formula import Formula
from problems.graph import Digraph, Graph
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
from problems.local import Local, Neighbors
from problems.model import Assignment, Choice, Model, Order, Route, Subset
from problems.shapes.annotations import (
    ClauseWeights,
    ColumnWeights,
    EdgeWeights,
    ElementWeights,
    Matrix,
    Numbers,
    Pairs,
    PositionWeights,
    QuadraticTerms,
    RowWeights,
    SetWeights,
    Signed,
    SquareMatrix,
    Terminal,
    Terminals,
    VariableWeights,
    VertexWeights,
)
from problems.shapes.parameter import Parameter
from problems.size_limits import limits
from problems.vertices import Gadget, Membership, Vertex, edge, fresh

__all__ = [
    "COPARENT",
    "EDGES",
    "MORAL",
    "SKELETON",
    "VERTICES",
    "Assignment",
    "Choice",
    "ClauseWeights",
    "Clique",
    "CliqueCover",
    "ColoredGraphProblem",
    "Coloring",
    "ColumnWeights",
    "ComponentOrder",
    "Constraint",
    "Digraph",
    "DirectedHamiltonianPath",
    "DominatingSet",
    "EdgeWeights",
    "Edgeless",
    "ElementWeights",
    "Entry",
    "ExactCover",
    "Extension",
    "FeedbackArcSet",
    "FeedbackVertexSet",
    "Forest",
    "Formula",
    "Gadget",
    "Graph",
    "GraphProblem",
    "HamiltonianCycle",
    "HamiltonianPath",
    "IndependentSet",
    "InputError",
    "Instance",
    "InvalidCertificate",
    "Knapsack",
    "LimitError",
    "Local",
    "Matrix",
    "MaxCut",
    "MaxDegree",
    "MaxTwoSat",
    "Membership",
    "Model",
    "ModelError",
    "MulticoloredClique",
    "MulticoloredIndependentSet",
    "NaeThreeSat",
    "Neighbors",
    "Numbers",
    "OneInThreeSat",
    "Order",
    "Pairs",
    "Parameter",
    "PartialNetwork",
    "Partition",
    "PositionWeights",
    "Problem",
    "QuadraticTerms",
    "Qubo",
    "RealScores",
    "Route",
    "RowWeights",
    "Sat",
    "Scores",
    "SetCover",
    "SetSystemProblem",
    "SetWeights",
    "Signed",
    "SizedGraphProblem",
    "Solution",
    "SquareMatrix",
    "SteinerTree",
    "Subset",
    "SubsetSum",
    "Terminal",
    "Terminals",
    "ThreeSat",
    "Treewidth",
    "Tsp",
    "VariableWeights",
    "Vertex",
    "VertexCover",
    "VertexWeights",
    "ZeroOneProgram",
    "edge",
    "fresh",
    "limits",
    "make_nice",
    "zero_empty_scores",
]
