"""Show that the checks can fail: alter the paper's entries, and plant faults in the library."""
