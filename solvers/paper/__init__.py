"""The algorithms of the paper, each by its own decomposition."""
