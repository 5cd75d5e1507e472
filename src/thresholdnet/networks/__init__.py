"""Partitions, spectra and the search for the states of a large network.

The search only proposes. docs/certificates/trusted.md names the files that certificates rest on.
"""
