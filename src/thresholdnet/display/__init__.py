"""A result, and its forms: text, LaTeX, JSON, CSV or a figure. Nothing here computes one."""
