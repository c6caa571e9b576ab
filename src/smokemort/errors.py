"""Failures that are shown to the user as a plain message, each with its exit code."""


class SmokemortError(Exception):
    exit_code = 1
    status = "failed"


class InputError(SmokemortError):
    """A data file or a setting cannot be used as it is."""

    exit_code = 3
    status = "bad_input"


class QualityError(SmokemortError):
    """The quality gate found an error."""

    exit_code = 4
    status = "failed_quality_gate"


class BusyError(SmokemortError):
    """Another refresh is writing to the same folder."""

    exit_code = 5
    status = "busy"


class PublishError(SmokemortError):
    """The results could not be stored."""

    exit_code = 6
    status = "not_published"
