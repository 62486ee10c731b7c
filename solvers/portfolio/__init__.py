"""Which solver runs on a BNSL instance, and how `auto` combines several."""
