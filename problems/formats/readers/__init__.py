"""One reader per format. `catalog` lists them, and `detect` finds the one that a file has."""
