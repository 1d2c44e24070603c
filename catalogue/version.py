"""The release number, which cluster workers must share with the process that drives them."""

__version__ = "0.4.0"
