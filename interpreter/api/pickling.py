"""Pickles name `restored` in this module, so it stays here. What they hold is described in stored_form.py."""

from .session import restored as restored
