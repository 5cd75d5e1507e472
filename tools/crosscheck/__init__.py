"""An outside check of `cusp` and `branches`, by numerical continuation in AUTO-07p."""
