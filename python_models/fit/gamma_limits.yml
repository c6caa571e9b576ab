models:
  - name: gamma_limits
    description: >
      One row per standardized rate, with its 95% gamma limits.
