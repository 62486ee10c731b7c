"""One reader per graph format. Each hands its vertices and edges to a GraphBuilder."""
