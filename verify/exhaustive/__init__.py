"""The laws on every source instance up to a size."""
