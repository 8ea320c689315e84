"""The starting model that ships with the package, and the recipe that trains it."""

from pathlib import Path

STARTING_MODEL = Path(__file__).with_name("model.npz")
