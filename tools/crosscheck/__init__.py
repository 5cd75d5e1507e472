"""An outside check of the cusp solver, by numerical continuation in AUTO-07p."""
