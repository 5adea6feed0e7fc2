"""For a test module's `pytest_plugins`."""

import functools

import pytest

from wire import new_board, start_panel


@pytest.fixture
def board(folder):
    return new_board(folder)


@pytest.fixture
def wire(start_daemon, board):
    """wire(model, bus, ...) starts a daemon with that one Panel on `board`."""
    return functools.partial(start_panel, start_daemon, board)
