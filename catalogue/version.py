"""The release number. The workers of a cluster must run the same release as the command."""

__version__ = "0.4.0"
