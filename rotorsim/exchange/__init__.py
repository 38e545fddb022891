"""Other programs' files: rotors in, and signals out."""
