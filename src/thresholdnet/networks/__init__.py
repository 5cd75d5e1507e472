"""Partitions, spectra and the search for the states of a large network. Nothing here is a proof."""
