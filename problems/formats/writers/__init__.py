"""Networks, certificates and score files as text, and how a file is written safely."""
