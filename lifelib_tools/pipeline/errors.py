"""The error that the command reports in one message, without a traceback."""


class UserError(Exception):
    """Something that the user can put right. The message says what, and how."""
