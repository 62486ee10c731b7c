"""Local search: good networks quickly, and no proof."""
