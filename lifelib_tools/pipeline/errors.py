"""The error that the command reports in one message, without a traceback, and exit statuses."""

BAD_INPUT = 2  # as argparse has it
# A shell reports a process that a signal ended as 128 plus the signal's number.
INTERRUPTED = 130  # SIGINT
READER_LEFT = 141  # SIGPIPE


class UserError(Exception):
    """Something that the user can put right. The message says what, and how."""
