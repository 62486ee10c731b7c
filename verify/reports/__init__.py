"""What a run over many instances has shown, and how far it looked."""
