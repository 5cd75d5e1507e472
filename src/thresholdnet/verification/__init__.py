"""Running checks, recording their evidence, and writing the reports."""
