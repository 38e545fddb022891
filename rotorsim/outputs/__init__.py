"""What all results share: their signals, their display and safely written files."""
