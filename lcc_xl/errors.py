"""The failure that a command reports in one line."""


class UserError(Exception):
    """A command cannot run, for a cause that the user can mend. The exit status is 2."""
