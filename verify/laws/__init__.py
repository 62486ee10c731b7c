"""The laws of a reduction, on one instance."""
