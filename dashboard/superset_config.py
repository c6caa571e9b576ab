"""Superset for one person on their own machine. `serve` keeps its state and its secrets in SUPERSET_HOME."""

import os
from pathlib import Path

SECRET_KEY = (Path(os.environ["SUPERSET_HOME"]) / "secret_key").read_text()
# The pages are served over plain HTTP, to this machine alone.
TALISMAN_ENABLED = False
CONTENT_SECURITY_POLICY_WARNING = False
RATELIMIT_ENABLED = False
LOG_LEVEL = "ERROR"
