"""Cutting a cell along the directions in which it is thin, which the kernel does."""

from ..kernel.cells.slicing import sliced as sliced
