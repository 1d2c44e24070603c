"""The package's exceptions. Each message names the cause, and the remedy if there is one."""

from catalogue.parameters import in_python, parameters_in, spelled
from catalogue.wording import with_full_stop


class CatalogueError(Exception):
    """The base class of every error that the catalogue raises.

    Parameters
    ----------
    wording : object
        The message. Parameters in it may be marked, so that Python, the command line
        and the pages can each spell them in their own way. It is kept as an attribute.
    *more : object
        Further arguments for `Exception`.
    parameter : str | None, default None
        The name of the parameter to change, which is kept as an attribute. None means
        the first one that the message marks, if any.

    Examples
    --------
    >>> import catalogue
    >>> try:
    ...     catalogue.best(10, limit=0)
    ... except catalogue.CatalogueError as error:
    ...     print(error.parameter, "-", error)
    limit - limit must be at least 1, not 0.
    """

    def __init__(self, wording: object = "", *more: object, parameter: str | None = None) -> None:
        self.wording = str(wording)
        self.parameter = parameter or next(iter(parameters_in(self.wording)), None)
        super().__init__(spelled(self.wording, in_python), *more)

    def __str__(self) -> str:
        return with_full_stop(super().__str__())


class InputError(CatalogueError, ValueError):
    """An argument or a file is wrong, or lies past a stated limit.

    It is also a ValueError. `CatalogueError` describes its parameters.

    Examples
    --------
    >>> import catalogue
    >>> catalogue.lempel(2)
    Traceback (most recent call last):
    catalogue.errors.InputError: the field size must be at least 3, not 2.
    """


class DatabaseError(CatalogueError):
    """The database is missing, not a catalogue, damaged, too new, full or out of reach.

    `CatalogueError` describes its parameters.

    Examples
    --------
    >>> import catalogue
    >>> try:
    ...     catalogue.stats(db=".")
    ... except catalogue.DatabaseError:
    ...     print("A folder is no catalogue.")
    A folder is no catalogue.
    """


class NoCatalogueError(DatabaseError):
    """Nothing has been stored at this place yet. Call `populate` first.

    `CatalogueError` describes its parameters.

    Examples
    --------
    >>> import catalogue
    >>> try:
    ...     catalogue.best(10, db="missing.db")
    ... except catalogue.NoCatalogueError:
    ...     print("Call populate first.")
    Call populate first.
    """


class WorkerError(CatalogueError):
    """Worker processes keep dying, or the Dask cluster cannot be used.

    Finished work is kept, so the call can be repeated. `CatalogueError` describes its
    parameters.

    Examples
    --------
    >>> import catalogue
    >>> try:
    ...     _ = catalogue.populate(max_q=17, db="small.db")
    ... except catalogue.WorkerError:  # perhaps for lack of memory
    ...     _ = catalogue.populate(max_q=17, db="small.db", jobs=1)
    """


class LabelCollisionError(CatalogueError):
    """Two different classes have the same label, and so were not merged.

    The chance of this is below 1 in 1,000 even for the largest catalogue allowed. A
    damaged catalogue is the likelier cause, which `verify` shows.

    Parameters
    ----------
    class_label : str
        The label that both classes have.

    Examples
    --------
    >>> import catalogue
    >>> try:
    ...     _ = catalogue.populate(max_q=17, db="small.db")
    ... except catalogue.LabelCollisionError:
    ...     checks = catalogue.verify(db="small.db")
    """

    def __init__(self, class_label: str) -> None:
        super().__init__(class_label)
        self.wording = str(self)

    def __str__(self) -> str:
        return (
            f"two different classes have the label {self.args[0]}, and were not merged. "
            "Run `catalogue verify`; if it passes, this is a true collision: please report it."
        )


class NotFoundError(CatalogueError, LookupError):
    """The question is sound, but nothing can meet it.

    An example is a family with more users than the order has arrays. A look-up that
    merely finds no array returns an empty result instead. This is also a LookupError.
    `CatalogueError` describes its parameters.

    Examples
    --------
    >>> import catalogue
    >>> try:
    ...     catalogue.show([1, 2, 3])
    ... except catalogue.NotFoundError as error:
    ...     print(error)
    This is not a Costas array: the vector (1,1) repeats, from slots 1 and 2.
    """
