"""Each frozen result and its forms: text, LaTeX, JSON, CSV or a figure. Nothing is decided here."""
