"""Build the warehouse in a scratch folder, and put a release in place only when everything passed."""
