"""The paper's constructions, one per module, with their certificate maps and promises."""

from reductions.catalog import ALL, HARDNESS_PROOFS, get, variants
from reductions.embedding import embedding_into
from reductions.reduction import Reduction

__all__ = ["ALL", "HARDNESS_PROOFS", "Reduction", "embedding_into", "get", "variants"]
