"""Mathematics that only the checks of the paper use. No command imports it."""
