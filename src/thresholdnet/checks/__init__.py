"""What a check uses: claims, evidence, deciding, properties, and the pytest plugin."""
