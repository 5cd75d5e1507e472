"""The heterogeneous cusp of two coupled blocks, solved numerically. Nothing here is a proof."""
