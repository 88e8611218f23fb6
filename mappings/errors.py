"""The one kind of error that is shown to the user as it is."""


class HarvesterError(Exception):
    """A failure whose message is one line that names the thing, the cause and the next step."""
