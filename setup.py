"""Lets pip refuse a machine that has no wheels of our dependencies. All else is in pyproject.toml."""

import runpy

from setuptools import setup

runpy.run_path("scripts/check_machine.py")
setup()
