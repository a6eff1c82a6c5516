"""The exceptions for the library's statuses."""


class Error(Exception):
    """A call failed. As itself, it says that a limit was reached, or that a plugin or sfccheck failed."""


class InputError(Error, ValueError):
    """An argument or a file is unusable."""


class UnsoundError(Error):
    """The model is not proved to serve the call."""


class ForkError(Error):
    """The process was forked after the library was loaded."""
