"""Textbook reductions, one per module. They lead from a formula to the source of each theorem, and beyond."""

from reductions.classic import (
    clique_to_independent_set,
    clique_to_vertex_cover,
    directed_hamiltonian_path_to_hamiltonian_path,
    exact_cover_to_clique_cover,
    exact_cover_to_steiner_tree,
    sat_to_clique,
    sat_to_coloring,
    sat_to_directed_hamiltonian_path,
    sat_to_exact_cover,
    sat_to_multicolored_clique,
    sat_to_multicolored_independent_set,
    sat_to_subset_sum,
    subset_sum_to_partition,
    vertex_cover_to_dominating_set,
    vertex_cover_to_feedback_arc_set,
    vertex_cover_to_hamiltonian_cycle,
    vertex_cover_to_set_cover,
)

CLASSIC = (
    sat_to_clique.REDUCTION,
    sat_to_multicolored_clique.REDUCTION,
    sat_to_multicolored_independent_set.REDUCTION,
    sat_to_directed_hamiltonian_path.REDUCTION,
    sat_to_exact_cover.REDUCTION,
    sat_to_coloring.REDUCTION,
    sat_to_subset_sum.REDUCTION,
    clique_to_independent_set.REDUCTION,
    clique_to_vertex_cover.REDUCTION,
    vertex_cover_to_set_cover.REDUCTION,
    vertex_cover_to_dominating_set.REDUCTION,
    vertex_cover_to_feedback_arc_set.REDUCTION,
    vertex_cover_to_hamiltonian_cycle.REDUCTION,
    directed_hamiltonian_path_to_hamiltonian_path.REDUCTION,
    exact_cover_to_clique_cover.REDUCTION,
    exact_cover_to_steiner_tree.REDUCTION,
    subset_sum_to_partition.REDUCTION,
)
"""The textbook reductions."""
