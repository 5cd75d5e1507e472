"""From the records of a run to verdicts and pages."""
