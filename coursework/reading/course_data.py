"""The real series that come with the course; data/README.md gives their sources."""

from pathlib import Path

import pandas as pd

from .._support.folders import shipped
from . import read_counts


def data_path(name: str) -> Path:
    """Find the file of one of the course's series, by its name with or without ".csv".

    Examples
    --------
    >>> data_path("wildebeest").name
    'wildebeest.csv'
    """
    files = {path.stem: path for path in sorted(shipped("data").glob("*.csv"))}
    path = files.get(str(name).removesuffix(".csv"))
    if path is None:
        raise ValueError(
            f"There is no series {name!r}. Choose from: {', '.join(files)}. "
            "For a file of your own, use read_counts."
        )
    return path


def load(name: str) -> pd.DataFrame:
    """Load one of the course's series, by its file name with or without ".csv".

    Returns
    -------
    DataFrame
        Indexed by time, with a float column for each series.

    Examples
    --------
    >>> load("hare_lynx_1900").loc[1902].to_dict()
    {'Hare': 70.2, 'Lynx': 9.8}
    """
    return read_counts(data_path(name))
