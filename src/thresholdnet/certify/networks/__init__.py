"""Which theorems apply to a network, and certificates for its stable states."""
