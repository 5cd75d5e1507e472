"""The certificate of a cusp, and the digits that it fixes."""
