"""The SAT oracle: an encoding per problem, solved with PySAT."""
