"""What the user can say in dataset.yml. `hints` imports no library, so that commands start quickly."""
