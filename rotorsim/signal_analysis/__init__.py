"""What is read from a result's signals: spectra, orders, orbits and loads, in bounded memory."""
