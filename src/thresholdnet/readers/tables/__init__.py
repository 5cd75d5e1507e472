"""Text tables: their cells and headings, and whether they hold edges or a matrix."""
