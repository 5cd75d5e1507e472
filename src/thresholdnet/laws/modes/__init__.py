"""The local maxima of a density: where they are, how flat, and which one is used."""
