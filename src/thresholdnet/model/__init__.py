"""The network equation, its quotients, partitions and spectra. No files, and no printing."""
