"""Errors that are meant for a reader of a notebook."""


def briefly(error: Exception) -> Exception:
    """Let a notebook show the error's message alone: our traceback would not help a reader."""
    error._render_traceback_ = lambda: [str(error)]  # type: ignore[attr-defined]
    return error
